package org.punctum.datasets.detector.array;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An array cut into a regular grid of row-major chunks: HDF5 chunks, TIFF strips and tiles. */
public final class ChunkedArray implements StoredArray {
  /** The size in which an uncompressed array is fetched. */
  public static final int PLAIN_CHUNK_BYTES = 256 << 10;

  /** Fetches and decompresses chunks. */
  public interface Loader {
    /**
     * Fills {@code into} with the chunk at these grid coordinates, in the stored byte order. It may
     * stop after the last element inside the array. Returns false if the chunk was never written.
     */
    boolean load(long[] cell, Bytes into) throws IOException;
  }

  /** Fetches a range of an uncompressed array's bytes. */
  public interface Plain {
    void read(long from, long length, Bytes into);
  }

  private final ByteSource file;
  private final long[] shape;
  private final long[] chunkShape;
  private final SampleType type;
  private final double fillValue;
  private final Loader loader;

  public ChunkedArray(
      ByteSource file,
      long[] shape,
      long[] chunkShape,
      SampleType type,
      double fillValue,
      Loader loader) {
    ByteSource.requirePlausible(shape, type, file.size());
    FileFault.check(
        chunkShape.length == shape.length && Arrays.stream(chunkShape).allMatch(side -> side > 0),
        "its chunks do not fit its array");
    Bytes.requireRoom(Math.multiplyExact(Box.volume(chunkShape), type.bytes()));
    this.file = file;
    this.shape = shape;
    this.chunkShape = chunkShape;
    this.type = type;
    this.fillValue = fillValue;
    this.loader = loader;
  }

  /** Returns an uncompressed row-major array that starts at a position in the file. */
  public static ChunkedArray contiguous(
      ByteSource file, long position, long[] shape, SampleType type, long chunkBytes) {
    ByteSource.requirePlausible(shape, type, file.size());
    file.requireRange(position, Box.volume(shape) * type.bytes());
    return contiguous(
        file,
        shape,
        type,
        chunkBytes,
        (from, length, into) -> file.read(position + from, length, into));
  }

  /** Returns an uncompressed row-major array, wherever its bytes lie. */
  public static ChunkedArray contiguous(
      ByteSource file, long[] shape, SampleType type, long chunkBytes, Plain bytes) {
    long[] chunk = contiguousChunk(shape, chunkBytes / type.bytes());
    Loader loader =
        (cell, into) -> {
          long first = 0;
          long count = 1;
          for (int axis = 0; axis < shape.length; axis++) {
            first = first * shape[axis] + cell[axis] * chunk[axis];
            count *= Math.min(chunk[axis], shape[axis] - cell[axis] * chunk[axis]);
          }
          bytes.read(first * type.bytes(), count * type.bytes(), into);
          return true;
        };
    return new ChunkedArray(file, shape, chunk, type, 0, loader);
  }

  /** Returns the largest chunk of at most so many elements that is one row-major run. */
  public static long[] contiguousChunk(long[] shape, long elements) {
    long[] chunk = new long[shape.length];
    long left = elements;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      chunk[axis] = Math.max(1, Math.min(shape[axis], left));
      left /= Math.max(1, shape[axis]);
    }
    return chunk;
  }

  @Override
  public long[] shape() {
    return shape;
  }

  @Override
  public SampleType type() {
    return type;
  }

  @Override
  public long[] chunkShape() {
    return chunkShape;
  }

  @Override
  public void read(Box box, Window into) {
    long[] from = new long[shape.length];
    long[] to = new long[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      from[axis] = box.start()[axis] / chunkShape[axis];
      to[axis] = Box.ceilDiv(box.end(axis), chunkShape[axis]);
    }
    long[] cell = from.clone();
    do {
      copy(cell, chunk(cell), box, into);
    } while (Box.advance(cell, from, to, shape.length));
  }

  private @Nullable Bytes chunk(long[] cell) {
    long number = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      number = number * Box.ceilDiv(shape[axis], chunkShape[axis]) + cell[axis];
    }
    return file.files().chunks.get(this, number, bytes -> file.guard(() -> load(cell, bytes)));
  }

  private boolean load(long[] cell, Bytes into) throws IOException {
    if (!loader.load(cell, into)) {
      return false;
    }
    long last = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      long inside = Math.min(chunkShape[axis], shape[axis] - cell[axis] * chunkShape[axis]);
      last = last * chunkShape[axis] + inside - 1;
    }
    FileFault.check(into.length() / type.bytes() > last, "a chunk holds too few values");
    type.toLittleEndian(into.array(), into.length());
    return true;
  }

  /** Copies, row by row, the part of the box that lies in one chunk. */
  private void copy(long[] cell, @Nullable Bytes chunk, Box box, Window into) {
    int last = shape.length - 1;
    long[] from = new long[shape.length];
    long[] to = new long[shape.length];
    for (int axis = 0; axis <= last; axis++) {
      from[axis] = Math.max(box.start()[axis], cell[axis] * chunkShape[axis]);
      to[axis] = Math.min(box.end(axis), (cell[axis] + 1) * chunkShape[axis]);
    }
    int count = (int) (to[last] - from[last]);
    long[] index = from.clone();
    do {
      long source = 0;

      for (int axis = 0; axis <= last; axis++) {
        source = (source - cell[axis]) * chunkShape[axis] + index[axis];
      }
      int target = into.placeOf(box, index);
      if (chunk == null) {
        into.fillRow(target, count, into.unwritten(fillValue));
      } else {
        type.decode(chunk.array(), (int) source * type.bytes(), count, into, target);
      }
    } while (Box.advance(index, from, to, last));
  }
}
