package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.FileFault;

/**
 * A selection of an array's elements: every combination of the indices that are selected along its
 * axes. A hyperslab without axes selects everything.
 */
record Hyperslab(List<AxisSelection> axes) {
  private static final int NONE = 0;
  private static final int HYPERSLAB = 2;
  private static final int ALL = 3;
  private static final int MAX_RANK = 32;

  /** Reads a serialised selection, and returns nothing if it selects nothing. */
  static Optional<Hyperslab> read(Cursor in) {
    long kind = in.u32();
    long version = in.u32();
    if (kind == NONE || kind == ALL) {
      in.skip(8);
      return kind == ALL ? Optional.of(new Hyperslab(List.of())) : Optional.empty();
    }
    FileFault.check(kind == HYPERSLAB && version >= 1 && version <= 3, "a selection is unknown");
    boolean regular = version > 1 && (in.u8() & 1) != 0;
    int width = version == 1 ? 4 : version == 2 ? 8 : in.u8();
    long rank = in.skip(version == 1 ? 8 : version == 2 ? 4 : 0).u32();
    FileFault.check(rank > 0 && rank <= MAX_RANK && width > 0, "a selection has no axes");
    if (!regular) {
      return Optional.of(listed(in, (int) rank, width));
    }
    List<AxisSelection> axes = new ArrayList<>();
    for (int axis = 0; axis < rank; axis++) {
      axes.add(
          AxisSelection.Regular.of(
              in.unsigned(width),
              in.unsigned(width),
              in.unsignedOrUndefined(width),
              in.unsignedOrUndefined(width)));
    }
    return Optional.of(new Hyperslab(axes));
  }

  /** Older libraries spell out every block of a strided selection, by its two corners. */
  private static Hyperslab listed(Cursor in, int rank, int width) {
    long blocks = in.unsigned(width);
    List<SortedMap<Long, Long>> intervals =
        Stream.<SortedMap<Long, Long>>generate(TreeMap::new).limit(rank).toList();
    boolean grid = true;
    for (long block = 0; block < blocks; block++) {
      Cursor first = in.take((long) rank * width);
      for (SortedMap<Long, Long> axis : intervals) {
        long last = in.unsigned(width);
        grid &= axis.computeIfAbsent(first.unsigned(width), start -> last) == last;
      }
    }
    if (!grid || Box.volume(intervals.stream().mapToLong(Map::size).toArray()) != blocks) {
      throw FileFault.unsupported(
          "a virtual dataset with an irregular selection", "Map each block by itself.");
    }
    return new Hyperslab(intervals.stream().<AxisSelection>map(AxisSelection.Listed::of).toList());
  }

  /** Returns the same selection with every axis spelt out, for an array of this shape. */
  Hyperslab in(long[] shape) {
    FileFault.check(
        axes.isEmpty() || axes.size() == shape.length, "a selection has the wrong rank");
    return axes.isEmpty()
        ? new Hyperslab(
            Arrays.stream(shape)
                .<AxisSelection>mapToObj(side -> AxisSelection.Regular.range(0, side))
                .toList())
        : this;
  }

  /** Returns the axis along which the picks never end, or -1. */
  int endlessAxis() {
    return IntStream.range(0, axes.size())
        .filter(axis -> axes.get(axis).size() == Cursor.UNDEFINED)
        .findFirst()
        .orElse(-1);
  }

  AxisSelection.Regular endlessPicks() {
    return (AxisSelection.Regular) axes.get(endlessAxis());
  }

  /** Returns the selection with other picks along its endless axis. */
  Hyperslab limitedTo(AxisSelection picks) {
    List<AxisSelection> limited = new ArrayList<>(axes);
    limited.set(endlessAxis(), picks);
    return new Hyperslab(limited);
  }

  long size() {
    return Box.volume(axes.stream().mapToLong(AxisSelection::size).toArray());
  }

  boolean fits(long[] shape) {
    return IntStream.range(0, shape.length).allMatch(axis -> axes.get(axis).end() <= shape[axis]);
  }
}
