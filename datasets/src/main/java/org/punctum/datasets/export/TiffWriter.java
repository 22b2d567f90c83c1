package org.punctum.datasets.export;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

  private static final int ASCII = 2;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int RATIONAL = 5;
  private static final int LONG8 = 16;

  private TiffWriter() {}

  /**
   * What the pixels and their values measure, in the form that ImageJ reads.
   *
   * @param pitch of the pixels in metres, or NaN
   */
  public record Units(String ofValues, double pitch) {
    private List<Field> fields() {
      String description = "ImageJ=1.11a\ncf=0\nc0=0\nc1=1\nvunit=" + ofValues + "\n";
      if (Double.isNaN(pitch)) {
        return List.of(Field.text(270, description));
      }
      double perMicrometre = 1e-6 / pitch;
      return List.of(
          Field.text(270, description + "unit=um\n"),
          Field.fraction(282, perMicrometre),
          Field.fraction(283, perMicrometre),
          Field.number(296, SHORT, 1)); // neither inches nor centimetres
    }
  }

  /** A tag, with the bytes of its values. */
  private record Field(int tag, int type, int count, byte[] bytes) {
    static Field number(int tag, int type, long value) {
      byte[] bytes = Plane.littleEndian(Long.BYTES).putLong(value).array();
      return new Field(tag, type, 1, type == LONG8 ? bytes : Arrays.copyOf(bytes, Integer.BYTES));
    }

    static Field text(int tag, String text) {
      return new Field(tag, ASCII, text.length() + 1, (text + "\0").getBytes(US_ASCII));
    }

    static Field fraction(int tag, double value) {
      long denominator = Math.round(1e9 / Math.max(1, value));
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES);
      bytes.order(ByteOrder.LITTLE_ENDIAN);
      bytes.putInt((int) Math.round(value * (double) denominator)).putInt((int) denominator);
      return new Field(tag, RATIONAL, 1, bytes.array());
    }
  }

  public static void write(Plane plane, OutputStream out) throws IOException {
    write(plane, HEADER_BYTES, List.of(), out);
  }

  public static void write(Plane plane, Units units, OutputStream out) throws IOException {
    write(plane, 2 * HEADER_BYTES, units.fields(), out);
  }

  private static void write(Plane plane, int headerBytes, List<Field> more, OutputStream out)
      throws IOException {
    Shape shape = plane.shape();
    if (Math.max(shape.height(), shape.width()) > MAX_UNSIGNED_INT) {
      throw new Rejection(
          "a TIFF's sides end at 2^32 - 1 pixels, so it cannot hold " + shape + "; use npy or cxi");
    }
    Plane floats = new Plane(shape, Precision.FLOAT, false, withinFloatRange(plane.source()));
    boolean big = headerBytes + floats.bytes() > MAX_UNSIGNED_INT;
    List<Field> fields = new ArrayList<>(fields(floats, headerBytes, big ? LONG8 : LONG));
    fields.addAll(more);
    fields.sort(Comparator.comparingInt(Field::tag));
    out.write(header(fields, headerBytes, big));
    floats.writeTo(out);
  }

  /** Values too long for their entry go to the header's end. */
  private static byte[] header(List<Field> fields, int length, boolean big) {
    ByteBuffer header = ByteBuffer.allocate(length);
    header.order(ByteOrder.LITTLE_ENDIAN).put((byte) 'I').put((byte) 'I');
    if (big) {
      header.putShort((short) 43).putInt(Long.BYTES).putLong(16).putLong(fields.size());
    } else {
      header.putShort((short) 42).putInt(8).putShort((short) fields.size());
    }
    int word = big ? Long.BYTES : Integer.BYTES;
    int end = length;
    for (Field field : fields) {
      byte[] value = field.bytes();
      if (value.length > word) {
        end -= value.length + value.length % 2;
        header.put(end, value);
        value = Plane.littleEndian(word).putInt(end).array();
      }
      header.putShort((short) field.tag()).putShort((short) field.type());
      header.put(Plane.littleEndian(word).putInt(field.count()).array());
      header.put(Arrays.copyOf(value, word));
    }
    return header.array();
  }

  private static List<Field> fields(Plane plane, int start, int sizeType) {
    return List.of(
        Field.number(256, LONG, plane.shape().width()),
        Field.number(257, LONG, plane.shape().height()),
        Field.number(258, SHORT, Float.SIZE),
        Field.number(259, SHORT, 1), // not compressed
        Field.number(262, SHORT, 1), // zero is black
        Field.number(273, sizeType, start), // where the only strip starts
        Field.number(277, SHORT, 1), // samples a pixel
        Field.number(278, LONG, plane.shape().height()), // rows in the strip
        Field.number(279, sizeType, plane.bytes()),
        Field.number(339, SHORT, 3)); // floating point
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
