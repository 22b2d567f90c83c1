package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;
import org.punctum.datasets.text.Printable;

/** What a run tells the user of how it grouped the frames, and of the files that it left out. */
final class GroupingReport {
  private static final int MOST_WAYS = 3;
  private static final int MOST_SIGNALS = 10;

  /** A dry run names every file. */
  private static final int MOST_FILES = 100;

  private final Set<String> ways = new LinkedHashSet<>();
  private final List<String> drops = new ArrayList<>();
  private final List<String> incomplete = new ArrayList<>();
  private final Map<String, Set<String>> leftOut = new LinkedHashMap<>();

  /** Adds a way of grouping, in words that follow "signals of 4 masks". */
  void grouped(String way) {
    ways.add(way);
  }

  /** Adds that the masks lie along an axis of each stack or series. */
  void grouped(FrameAxes axes, int axis, String of, FrameOrder order) {
    String turn = order == FrameOrder.MASK_FASTEST ? "" : ", the masks slowest";
    if (axes.varying().length > 1) {
      grouped("along the axis %s in a %s of %s%s".formatted(axes.name(axis), of, axes, turn));
    } else if (MaskAxis.isNamed(axes)) {
      grouped("along the axis %s of each %s%s".formatted(axes.name(axis), of, turn));
    } else {
      grouped("in the order of each " + (of.equals("series") ? "series' names" : of) + turn);
    }
  }

  void dropped(String sentence) {
    drops.add(sentence);
  }

  void incomplete(String signalId) {
    incomplete.add(Printable.line(signalId));
  }

  /** Adds a file, with the reason in words that follow "Left out 2 files". */
  void leftOut(String reason, String path) {
    leftOut.computeIfAbsent(reason, key -> new TreeSet<>(NumericOrder.NAMES)).add(path);
  }

  /** Returns the line that says how frames were grouped, if any were, and the other notes. */
  List<String> lines(int masks, boolean everyFile) {
    List<String> lines = new ArrayList<>();
    if (!ways.isEmpty()) {
      lines.add(
          "Grouped the frames into signals of %s %s."
              .formatted(Plural.of(masks, "mask"), some(ways, MOST_WAYS, "; ")));
    }
    if (!drops.isEmpty()) {
      lines.add(
          some(drops, MOST_SIGNALS, ". ")
              + ". The later frames keep their masks. If none was dropped, give --mask-axis none.");
    }
    if (!incomplete.isEmpty()) {
      lines.add(
          "A frame was dropped or is missing from %s, which reconstruct rejects: %s."
              .formatted(
                  Plural.of(incomplete.size(), "signal"), some(incomplete, MOST_SIGNALS, ", ")));
    }
    leftOut.forEach(
        (reason, paths) ->
            lines.add(
                "Left out %s %s: %s%s."
                    .formatted(
                        Plural.of(paths.size(), "file"),
                        reason,
                        some(shown(paths), everyFile ? paths.size() : MOST_FILES, ", "),
                        everyFile || paths.size() <= MOST_FILES ? "" : ", which --dry-run names")));
    return lines;
  }

  /** Gives a folder only with the first of its files. */
  private static List<String> shown(Set<String> paths) {
    List<String> shown = new ArrayList<>();
    Path folder = null;
    for (String name : paths) {
      Path path = new Path(name);
      shown.add(
          Printable.line(path.getParent().equals(folder) ? path.getName() : PathNames.show(path)));
      folder = path.getParent();
    }
    return shown;
  }

  private static String some(Collection<String> items, int most, String separator) {
    return items.stream().limit(most).collect(Collectors.joining(separator))
        + (items.size() > most ? " and %s more".formatted(items.size() - most) : "");
  }
}
