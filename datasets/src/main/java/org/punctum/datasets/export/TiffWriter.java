package org.punctum.datasets.export;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * Writes a grey TIFF of 32-bit floats, which is the kind that image viewers open, and a BigTIFF
 * past 4 GB. ImageIO's writers need the whole raster in memory and a stream that seeks; this one
 * streams.
 */
public final class TiffWriter {
  private static final long MAX_UNSIGNED_INT = 0xFFFFFFFFL;
  private static final int HEADER_BYTES = 256;

  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int LONG8 = 16;

  private TiffWriter() {}

  /** A tag with one value. */
  private record Field(int tag, int type, long value) {}

  public static void write(Plane plane, OutputStream out) throws IOException {
    Shape shape = plane.shape();
    if (Math.max(shape.height(), shape.width()) > MAX_UNSIGNED_INT) {
      throw new Rejection(
          "a TIFF's sides end at 2^32 - 1 pixels, so it cannot hold " + shape + "; use npy or cxi");
    }
    Plane floats = new Plane(shape, Precision.FLOAT, false, withinFloatRange(plane.source()));
    out.write(header(floats));
    floats.writeTo(out);
  }

  private static byte[] header(Plane plane) {
    boolean big = HEADER_BYTES + plane.bytes() > MAX_UNSIGNED_INT;
    List<Field> fields = fields(plane, big ? LONG8 : LONG);
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    header.order(ByteOrder.LITTLE_ENDIAN).put((byte) 'I').put((byte) 'I');
    if (big) {
      header.putShort((short) 43).putInt(Long.BYTES).putLong(16).putLong(fields.size());
    } else {
      header.putShort((short) 42).putInt(8).putShort((short) fields.size());
    }
    for (Field field : fields) {
      header.putShort((short) field.tag()).putShort((short) field.type());
      if (big) {
        header.putLong(1).putLong(field.value());
      } else {
        header.putInt(1).putInt((int) field.value());
      }
    }
    return header.array();
  }

  private static List<Field> fields(Plane plane, int sizeType) {
    return List.of(
        new Field(256, LONG, plane.shape().width()),
        new Field(257, LONG, plane.shape().height()),
        new Field(258, SHORT, Float.SIZE),
        new Field(259, SHORT, 1), // not compressed
        new Field(262, SHORT, 1), // zero is black
        new Field(273, sizeType, HEADER_BYTES), // where the only strip starts
        new Field(277, SHORT, 1), // samples a pixel
        new Field(278, LONG, plane.shape().height()), // rows in the strip
        new Field(279, sizeType, plane.bytes()),
        new Field(339, SHORT, 3)); // floating point
  }

  /** Refuses doubles that rounding would turn into infinities, or all into zeros. */
  private static Plane.Source withinFloatRange(Plane.Source source) {
    return sink -> {
      double[] peak = {0};
      source.sendTo(
          parts -> {
            peak[0] = Math.max(peak[0], peak(parts.get(0)));
            sink.accept(parts);
          });
      if (peak[0] > Float.MAX_VALUE || (peak[0] > 0 && peak[0] < Float.MIN_NORMAL)) {
        throw new Rejection(
            "its values reach "
                + peak[0]
                + ", outside the range of a TIFF's floats; use npy or cxi");
      }
    };
  }

  private static double peak(Samples values) {
    double peak = 0;
    for (int i = 0; values.precision() == Precision.DOUBLE && i < values.length(); i++) {
      peak = Double.isFinite(values.get(i)) ? Math.max(peak, Math.abs(values.get(i))) : peak;
    }
    return peak;
  }
}
