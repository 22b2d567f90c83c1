package org.punctum.datasets.detector.hdf5;

import java.io.IOException;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.hdf5.ChunkIndex.Chunk;

/**
 * The chunks of a dataset: picks the index that its layout names, and loads through its filters.
 */
final class Chunks implements ChunkedArray.Loader {
  private static final int SINGLE = 1;
  private static final int IMPLICIT = 2;
  private static final int FIXED_ARRAY = 3;
  private static final int EXTENSIBLE_ARRAY = 4;
  private static final int TREE = 5;

  /** The bytes of tuning parameters before the address, for each kind of index. */
  private static final int[] PARAMETER_BYTES = {0, 0, 0, 1, 5, 6};

  private static final int EDGES_UNFILTERED = 1;
  private static final int SINGLE_IS_FILTERED = 2;
  private static final long ALL = -1;

  private final Dataset dataset;
  private final AddressSpace file;
  private final Filters filters;
  private final int flags;
  private final long[] shape;
  private final long plainSize;
  private final ChunkIndex index;

  private Chunks(Dataset dataset, Cursor layout, int version, int oldSides) {
    this.dataset = dataset;
    file = dataset.node().file;
    filters = new Filters(dataset.node().header, dataset.type());
    flags = version >= 4 ? layout.u8() : 0;
    int sides = version < 3 ? oldSides : layout.u8();
    FileFault.check(sides == dataset.shape().length + 1, "its chunks do not fit its array");
    long tree = version < 4 ? layout.address() : Cursor.UNDEFINED;
    int width = version < 4 ? Integer.BYTES : layout.u8();
    shape = LongStream.range(1, sides).map(axis -> layout.unsigned(width)).toArray();
    FileFault.check(
        layout.unsigned(width) == dataset.type().bytes(), "its chunks do not fit its type");
    plainSize = Math.multiplyExact(Box.volume(shape), dataset.type().bytes());
    if (version >= 4) {
      index = index(layout);
    } else {
      index =
          tree == Cursor.UNDEFINED ? cell -> Optional.empty() : new ChunkTree(file, tree, shape);
    }
  }

  /** Opens a chunked dataset, given its layout message from after the class. */
  static StoredArray array(Dataset dataset, Cursor layout, int version, int oldSides) {
    Chunks chunks = new Chunks(dataset, layout, version, oldSides);
    return new ChunkedArray(
        chunks.file.source,
        dataset.shape(),
        chunks.shape,
        dataset.type(),
        dataset.fillValue(),
        chunks);
  }

  @Override
  public boolean load(long[] cell, Bytes into) throws IOException {
    Optional<Chunk> found = index.find(cell);
    if (found.isEmpty()) {
      return false;
    }
    Chunk chunk = found.get();
    file.source.read(file.position(chunk.address()), chunk.size(), into);
    long skipped = (flags & EDGES_UNFILTERED) != 0 && isEdge(cell) ? ALL : chunk.skippedFilters();
    filters.undo(into, file.source.files().scratch(), skipped, plainSize);
    FileFault.check(into.length() == plainSize, "a chunk has the wrong size");
    return true;
  }

  private ChunkIndex index(Cursor layout) {
    int kind = layout.u8();
    boolean sized = kind == SINGLE && (flags & SINGLE_IS_FILTERED) != 0;
    long size = sized ? layout.length() : plainSize;
    long skipped = sized ? layout.u32() : 0;
    long address = layout.skip(PARAMETER_BYTES[kind]).address();
    if (address == Cursor.UNDEFINED) {
      return cell -> Optional.empty();
    }
    return switch (kind) {
      case SINGLE -> cell -> Optional.of(new Chunk(address, size, skipped));
      case IMPLICIT -> cell -> Optional.of(new Chunk(address + number(cell) * size, size, 0));
      case FIXED_ARRAY -> listed(new FixedArray(file, address)::find);
      case EXTENSIBLE_ARRAY -> listed(new ExtensibleArray(file, address)::find);
      case TREE -> inTree(new BTree2(file, address));
      default -> throw FileFault.damaged("a dataset has an unknown index");
    };
  }

  private ChunkIndex listed(LongFunction<Optional<Cursor>> entries) {
    return cell -> entries.apply(number(cell)).flatMap(entry -> Chunk.read(entry, plainSize));
  }

  /** A record is an index entry followed by the chunk's grid coordinates. */
  private ChunkIndex inTree(BTree2 tree) {
    int keyBytes = Long.BYTES * shape.length;
    return cell ->
        tree.find(
                record ->
                    ChunkTree.compare(record.skip((long) record.remaining() - keyBytes), cell))
            .flatMap(
                record -> Chunk.read(record.take((long) record.remaining() - keyBytes), plainSize));
  }

  /** Numbers chunks row-major over the largest shape allowed, with an unlimited axis slowest. */
  private long number(long[] cell) {
    long number = 0;
    long perStep = 1;
    long unlimited = 0;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      if (dataset.maxShape()[axis] == Cursor.UNDEFINED) {
        unlimited = cell[axis];
      } else {
        number += cell[axis] * perStep;
        perStep *= Box.ceilDiv(dataset.maxShape()[axis], shape[axis]);
      }
    }
    return unlimited * perStep + number;
  }

  private boolean isEdge(long[] cell) {
    return IntStream.range(0, shape.length)
        .anyMatch(axis -> (cell[axis] + 1) * shape[axis] > dataset.shape()[axis]);
  }
}
