package org.punctum.datasets.detector.hdf5;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;

/**
 * A dataset of numbers. A scalar counts as an array of one.
 *
 * @param maxShape how far it may grow, {@link Cursor#UNDEFINED} along an unlimited axis
 */
record Dataset(Node node, long[] shape, long[] maxShape, SampleType type) {
  private static final int COMPACT = 0;
  private static final int CONTIGUOUS = 1;
  private static final int CHUNKED = 2;
  private static final int VIRTUAL = 3;
  private static final int NULL_SPACE = 2;
  private static final int FILL_DEFINED = 0x20;

  /** Returns nothing for a group, and for a dataset of text or records. */
  static Optional<Dataset> of(Node node) {
    return node.isDataset()
        ? node.file.source.guard(
            () ->
                Datatypes.number(
                        node.header.require(ObjectHeader.DATATYPE),
                        Filters.widenIntegers(node.header))
                    .map(type -> read(node, type)))
        : Optional.empty();
  }

  private static Dataset read(Node node, SampleType type) {
    Cursor space = node.header.require(ObjectHeader.DATASPACE);
    int version = space.u8();
    long[] shape = new long[space.u8()];
    boolean hasMax = (space.u8() & 1) != 0;
    long scalars = space.u8() == NULL_SPACE && version > 1 ? 0 : 1;
    space.skip(version == 1 ? 4 : 0);
    Arrays.setAll(shape, axis -> space.length());
    long[] maxShape = Arrays.stream(shape).map(side -> hasMax ? space.length() : side).toArray();
    return shape.length == 0
        ? new Dataset(node, new long[] {scalars}, new long[] {scalars}, type)
        : new Dataset(node, shape, maxShape, type);
  }

  StoredArray array() {
    return array(0);
  }

  /** Opens the values, for a virtual dataset that is {@code nesting} virtual datasets deep. */
  StoredArray array(int nesting) {
    return node.file.source.guard(() -> open(nesting));
  }

  String encoding() {
    return node.file.source.guard(
        () -> layoutClass() == VIRTUAL ? "virtual" : new Filters(node.header, type).toString());
  }

  /** Returns the mappings of a virtual dataset, and none for any other. */
  List<VirtualMapping> mappings() {
    return node.file.source.guard(
        () ->
            layoutClass() == VIRTUAL
                ? VirtualMapping.readAll(
                    node.file, node.header.require(ObjectHeader.LAYOUT).skip(2))
                : List.of());
  }

  Optional<ExternalStorage> externalStorage() {
    return node.file.source.guard(
        () ->
            node.header
                .find(ObjectHeader.EXTERNAL_STORAGE)
                .map(message -> new ExternalStorage(node.file, message)));
  }

  double fillValue() {
    Optional<Cursor> value =
        node.header
            .find(ObjectHeader.FILL_VALUE)
            .filter(
                fill -> fill.u8() < 3 ? fill.skip(2).u8() != 0 : (fill.u8() & FILL_DEFINED) != 0)
            .or(() -> node.header.find(ObjectHeader.OLD_FILL_VALUE));
    return value
        .filter(fill -> fill.u32() == type.bytes())
        .map(fill -> type.valueOf(fill.bytes(type.bytes())))
        .orElse(0.0);
  }

  private int layoutClass() {
    Cursor layout = node.header.require(ObjectHeader.LAYOUT);
    return layout.skip(layout.u8() < 3 ? 1 : 0).u8();
  }

  private StoredArray open(int nesting) {
    Optional<ExternalStorage> external = externalStorage();
    if (external.isPresent()) {
      return external.get().array(this, Math.multiplyExact(Box.volume(shape), type.bytes()));
    }
    Cursor layout = node.header.require(ObjectHeader.LAYOUT);
    int version = layout.u8();
    FileFault.check(version >= 1 && version <= 5, "a dataset's layout has the version " + version);
    // Before version 3 every class of layout lists its sides, after the address.
    int oldSides = version < 3 ? layout.u8() : 0;
    layout.skip(version < 3 ? 6 : 1);
    return switch (layoutClass()) {
      case COMPACT ->
          compact(layout.bytes(version < 3 ? layout.skip(4L * oldSides).u32() : layout.u16()));
      case CONTIGUOUS -> contiguous(layout.address());
      case CHUNKED -> Chunks.array(this, layout, version, oldSides);
      case VIRTUAL -> new VirtualArray(this, nesting);
      default -> throw FileFault.damaged("a dataset has an unknown layout");
    };
  }

  private StoredArray compact(byte[] values) {
    long[] whole = ChunkedArray.contiguousChunk(shape, Long.MAX_VALUE);
    ChunkedArray.Loader loader =
        (cell, into) -> {
          System.arraycopy(values, 0, into.resize(values.length), 0, values.length);
          return true;
        };
    return new ChunkedArray(node.file.source, shape, whole, type, 0, loader);
  }

  private StoredArray contiguous(long address) {
    ByteSource source = node.file.source;
    if (address == Cursor.UNDEFINED) {
      long[] chunk = ChunkedArray.contiguousChunk(shape, ChunkedArray.PLAIN_CHUNK_BYTES);
      return new ChunkedArray(source, shape, chunk, type, fillValue(), (cell, into) -> false);
    }
    return ChunkedArray.contiguous(
        source, node.file.position(address), shape, type, ChunkedArray.PLAIN_CHUNK_BYTES);
  }
}
