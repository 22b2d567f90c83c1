package org.punctum.datasets.detector.hdf5;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.codec.BitReader;

/** Undoes HDF5's n-bit and scale-offset filters, which store numbers in fewer bits. */
record BitPackingFilters(SampleType type, Bytes in, Bytes out, long room) {
  private static final int ELEMENTS = 2;

  private static final int NBIT_UNPACKED = 1;
  private static final int NBIT_PRECISION = 6;

  private static final int SCALE_KIND = 0;
  private static final int SCALE_FACTOR = 1;
  private static final int SCALE_HAS_FILL = 7;
  private static final int SCALE_FILL = 8;
  private static final int SCALE_DECIMAL = 0;
  private static final int SCALE_HEADER_BYTES = 21;

  /** Gives each number its type's whole width, with its sign. */
  void undoNbit(int[] parameters) {
    if (parameters[NBIT_UNPACKED] != 0) {
      copy();
      return;
    }
    int precision = parameters[NBIT_PRECISION];
    FileFault.check(precision > 0 && precision <= bits(), "its n-bit does not fit its type");
    int spare = type.kind() == SampleType.Kind.SIGNED ? Long.SIZE - precision : 0;
    BitReader packed = new BitReader(in.buffer());
    write(parameters[ELEMENTS], () -> (packed.read(precision) << spare) >> spare);
  }

  /** Adds back the chunk's minimum. The largest code stands for the fill value, if there is one. */
  void undoScaleOffset(int[] parameters) {
    boolean decimal = parameters[SCALE_KIND] == SCALE_DECIMAL;
    if (!decimal && parameters[SCALE_FACTOR] == bits()) {
      copy();
      return;
    }
    ByteBuffer stored = in.buffer().order(ByteOrder.LITTLE_ENDIAN);
    int width = stored.getInt();
    FileFault.check(
        width >= 0 && width <= bits() && stored.get() == Long.BYTES && decimal != type.isInteger(),
        "its scale-offset does not fit its type");
    LongUnaryOperator restore = restorer(stored.getLong(), parameters[SCALE_FACTOR]);
    BitReader packed = new BitReader(stored.position(SCALE_HEADER_BYTES));
    if (width == bits()) {
      // Numbers that could not be narrowed follow as they were in memory, little-endian.
      write(parameters[ELEMENTS], () -> Long.reverseBytes(packed.read(width)) >>> -width);
      return;
    }
    long fillCode = parameters[SCALE_HAS_FILL] == 1 ? (1L << width) - 1 : -1;
    long fill =
        Integer.toUnsignedLong(parameters[SCALE_FILL])
            | ((long) parameters[SCALE_FILL + 1] << Integer.SIZE);
    write(
        parameters[ELEMENTS],
        () -> {
          long code = packed.read(width);
          return code == fillCode ? fill : restore.applyAsLong(code);
        });
  }

  /** Returns the bits of the number that a code stands for. Floats keep so many decimals. */
  private LongUnaryOperator restorer(long minimum, int decimals) {
    double scale = Math.pow(10, decimals);
    if (type.isInteger()) {
      return code -> code + minimum;
    }
    if (type.bytes() == Float.BYTES) {
      float least = Float.intBitsToFloat((int) minimum);
      return code -> Float.floatToRawIntBits((float) code / (float) scale + least);
    }
    double least = Double.longBitsToDouble(minimum);
    return code -> Double.doubleToRawLongBits((double) code / scale + least);
  }

  private void write(int elements, LongSupplier numbers) {
    long total = (long) elements * type.bytes();
    FileFault.check(total <= room && type.bytes() <= Long.BYTES, "a chunk has the wrong size");
    out.resize(total);
    for (int at = 0; at < total; at += type.bytes()) {
      out.put(at, numbers.getAsLong(), type.bytes(), type.bigEndian());
    }
  }

  private void copy() {
    System.arraycopy(in.array(), 0, out.resize(in.length()), 0, in.length());
  }

  private int bits() {
    return Byte.SIZE * type.bytes();
  }
}
