package org.punctum.datasets.export;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * A row-major array that is produced segment by segment while it is written, so it need not fit
 * memory.
 */
public record Plane(Shape shape, Precision precision, boolean complex, Source source) {
  private static final int BUFFER_BYTES = 1 << 16;

  /** Produces a plane's values in order, as often as it is asked. */
  @FunctionalInterface
  public interface Source {
    void sendTo(Sink sink) throws IOException;
  }

  /**
   * Takes the next segment: one part for real values, and the real and imaginary parts otherwise.
   */
  @FunctionalInterface
  public interface Sink {
    void accept(List<Samples> parts) throws IOException;
  }

  public static Plane of(Shape shape, Samples values) {
    return new Plane(shape, values.precision(), false, sink -> sink.accept(List.of(values)));
  }

  public static Plane of(Shape shape, ComplexSamples values) {
    return new Plane(
        shape, values.precision(), true, sink -> sink.accept(List.of(values.re(), values.im())));
  }

  /** Returns the sides as NumPy gives them: a signal of height 1 has only one. */
  List<Long> dimensions() {
    return shape.height() == 1 ? List.of(shape.width()) : List.of(shape.height(), shape.width());
  }

  int bytesPerValue() {
    return precision.bytes() * (complex ? 2 : 1);
  }

  long bytes() {
    return shape.pixels() * bytesPerValue();
  }

  /** Writes the values little-endian, each real part before its imaginary part. */
  void writeTo(OutputStream out) throws IOException {
    ByteBuffer buffer = littleEndian((int) Math.min(BUFFER_BYTES, bytes()));
    long[] written = {0};
    source.sendTo(parts -> written[0] += write(parts, buffer, out));
    if (written[0] != bytes()) {
      throw new IllegalStateException(written[0] + " bytes came for a plane of " + bytes());
    }
  }

  private long write(List<Samples> parts, ByteBuffer buffer, OutputStream out) throws IOException {
    int length = parts.get(0).length();
    int perBuffer = buffer.capacity() / bytesPerValue();
    for (int from = 0; from < length; from += perBuffer) {
      int count = Math.min(perBuffer, length - from);
      for (int part = 0; part < parts.size(); part++) {
        encode(parts.get(part), from, count, buffer, part * precision.bytes());
      }
      out.write(buffer.array(), buffer.arrayOffset(), count * bytesPerValue());
    }
    return (long) length * parts.size() * precision.bytes();
  }

  private void encode(Samples values, int from, int count, ByteBuffer buffer, int start) {
    int stride = bytesPerValue();
    for (int i = 0; i < count; i++) {
      if (precision == Precision.FLOAT) {
        buffer.putFloat(start + i * stride, (float) values.get(from + i));
      } else {
        buffer.putDouble(start + i * stride, values.get(from + i));
      }
    }
  }

  static ByteBuffer littleEndian(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }
}
