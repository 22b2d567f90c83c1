package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.punctum.datasets.detector.array.FileFault;

/**
 * One entry of a virtual dataset: the k-th element of {@code target} is the k-th of {@code source},
 * both counted row-major. In the two names {@code %b} stands for a block's number.
 */
record VirtualMapping(String file, String dataset, Hyperslab source, Hyperslab target) {
  private static final Pattern ESCAPE = Pattern.compile("%[%b]");
  private static final int SHARED_FILE = 1;
  private static final int SHARED_DATASET = 2;
  private static final int SAME_FILE = 4;

  /** Reads the entries that a virtual layout points to. */
  static List<VirtualMapping> readAll(AddressSpace space, Cursor heapId) {
    if (heapId.copy().address() == Cursor.UNDEFINED) {
      return List.of();
    }
    Cursor in = space.globalHeapObject(heapId);
    int version = in.u8();
    FileFault.check(version <= 1, "a virtual dataset has the version " + version);
    List<String> files = new ArrayList<>();
    List<String> datasets = new ArrayList<>();
    List<VirtualMapping> mappings = new ArrayList<>();
    for (long left = in.length(); left > 0; left--) {
      int flags = version == 0 ? 0 : in.u8();
      String file = (flags & SAME_FILE) != 0 ? "." : name(in, (flags & SHARED_FILE) != 0, files);
      String dataset = name(in, (flags & SHARED_DATASET) != 0, datasets);
      files.add(file);
      datasets.add(dataset);
      Optional<Hyperslab> source = Hyperslab.read(in);
      Optional<Hyperslab> target = Hyperslab.read(in);
      if (source.isPresent() && target.isPresent()) {
        mappings.add(new VirtualMapping(file, dataset, source.get(), target.get()));
      }
    }
    return mappings;
  }

  /** Returns whether each block of the target comes from a source with a name of its own. */
  boolean isSeries() {
    return target.endlessAxis() >= 0 && source.endlessAxis() < 0;
  }

  /**
   * Returns the mapping of one block of a series, or any other mapping with its names unescaped.
   */
  VirtualMapping block(long number) {
    Hyperslab part = target;
    if (isSeries()) {
      AxisSelection.Regular picks = target.endlessPicks();
      part =
          target.limitedTo(
              AxisSelection.Regular.range(picks.index(number * picks.block()), picks.block()));
    }
    return new VirtualMapping(expand(file, number), expand(dataset, number), source, part);
  }

  /** Returns an endless mapping cut to what a source of this shape holds. */
  VirtualMapping limitedTo(long[] sourceShape) {
    AxisSelection.Regular picks = source.in(sourceShape).endlessPicks();
    long count = picks.below(sourceShape[source.endlessAxis()]);
    return new VirtualMapping(
        file,
        dataset,
        source.limitedTo(picks.first(count)),
        target.limitedTo(target.endlessPicks().first(count)));
  }

  private static String name(Cursor in, boolean shared, List<String> earlier) {
    return shared ? earlier.get(Math.toIntExact(in.length())) : in.text();
  }

  private static String expand(String name, long block) {
    return ESCAPE
        .matcher(name)
        .replaceAll(escape -> escape.group().equals("%b") ? Long.toString(block) : "%");
  }
}
