package org.punctum.job.ingest;

import static java.util.Comparator.comparing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.Plural;
import org.punctum.job.ingest.Grouping.Assignment;

/**
 * Groups frames by their order. A file of several frames is grouped by itself. Files of one frame
 * form a series with the others of their folder and extension, and each signal is named after its
 * first file.
 */
final class ByOrder extends Grouping {
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final Pattern LAST_NUMBER = Pattern.compile("(\\d{1,18})\\D*$");
  private static final String REMEDY =
      "Check --masks, choose frames with --frames, --pattern or --manifest, and give any dark or"
          + " flat among them as --dark or --flat.";

  private final FrameOrder order;
  private final Slice frames;

  ByOrder(FrameOrder order, Slice frames) {
    this.order = order;
    this.frames = frames;
  }

  @Override
  Map<String, String> describe() {
    return describe("order", order, frames);
  }

  @Override
  Assignment assign(InputFiles input) {
    List<String> paths = input.list(input.settings.inputs());
    ShortNames names = ShortNames.ofFiles(input, paths);
    Assignment assignment = new Assignment();
    Map<String, List<StackHeader>> singles = new LinkedHashMap<>();
    for (StackHeader stack : input.newStacks(paths)) {
      if (stack.frames() == 1) {
        singles
            .computeIfAbsent(folderAndExtension(stack.path()), key -> new ArrayList<>())
            .add(stack);
      } else {
        addStack(stack, names.of(stack.path()), input.settings, assignment);
      }
    }
    addPlaceholders(goneImages(input.gone, singles), singles);
    addPlaceholders(input.corrupt.keySet(), singles);
    Map<String, String> lastEarlier = new HashMap<>();
    input.earlier.stream()
        .filter(path -> !singles.isEmpty() && !input.gone.contains(path))
        .forEach(
            path ->
                lastEarlier.merge(skeleton(path), path, BinaryOperator.maxBy(NumericOrder.NAMES)));
    for (List<StackHeader> files : singles.values()) {
      for (List<StackHeader> series : series(files)) {
        String last = lastEarlier.get(skeleton(series.get(0).path()));
        if (series.stream().allMatch(StackHeader::isPlaceholder)) {
          continue;
        }
        // An image that held its place must stay among the inputs, or later ones would take it.
        series.forEach(file -> input.retried.remove(file.path()));
        if (last != null && !continues(series, last)) {
          assignment.regroupReason =
              series.get(0).name() + " changes how the images before it are grouped";
        } else {
          addSeries(series, names, input.settings, assignment);
        }
      }
    }
    return assignment;
  }

  /** Returns the gone files that are named like single images that are still there. */
  private static Set<String> goneImages(Set<String> gone, Map<String, List<StackHeader>> singles) {
    Set<String> kinds = new HashSet<>();
    singles.values().forEach(files -> files.forEach(file -> kinds.add(kind(file.path()))));
    return gone.stream().filter(path -> kinds.contains(kind(path))).collect(Collectors.toSet());
  }

  /** Names without a number are all of one kind. */
  private static String kind(String path) {
    return skeleton(path).contains("#") ? skeleton(path) : folderAndExtension(path);
  }

  /** A corrupt or gone file among single images is taken for one of them. */
  private static void addPlaceholders(Set<String> corrupt, Map<String, List<StackHeader>> singles) {
    for (String path : corrupt) {
      List<StackHeader> neighbours = singles.get(folderAndExtension(path));
      if (neighbours != null) {
        neighbours.add(StackHeader.placeholder(path));
      }
    }
    singles.values().forEach(files -> files.sort(comparing(StackHeader::path, NumericOrder.NAMES)));
  }

  private void addStack(
      StackHeader stack, String name, IngestSettings settings, Assignment assignment) {
    long count = selected(frames, stack.frames(), stack.name().toString());
    if (count % settings.masks() != 0) {
      assignment.postpone(
          settings,
          List.of(stack.path()),
          undivided(stack.name().toString(), count, settings),
          REMEDY);
      return;
    }
    long signals = count / settings.masks();
    assignment.stacks.add(
        new MappedStack(
            stack, new FrameMapping.WholeSignals(name, signals, settings.masks(), order, frames)));
  }

  private void addSeries(
      List<StackHeader> series, ShortNames names, IngestSettings settings, Assignment assignment) {
    String title = series.get(0).name().toString();
    if (series.size() > 1) {
      title =
          "The series from "
              + title
              + " to "
              + series.get(series.size() - 1).name().hadoopPath().getName();
    }
    long count = selected(frames, series.size(), title);
    List<StackHeader> chosen =
        LongStream.range(0, count).mapToObj(n -> series.get((int) frames.index(n))).toList();
    int masks = settings.masks();
    int whole = count % masks == 0 || order == FrameOrder.MASK_FASTEST ? chosen.size() / masks : 0;
    if (count % masks != 0) {
      List<String> rest =
          chosen.stream().skip((long) whole * masks).map(StackHeader::path).toList();
      assignment.postpone(settings, rest, undivided(title, count, settings), REMEDY);
    }
    for (int signal = 0; signal < whole; signal++) {
      List<StackHeader> files = new ArrayList<>();
      for (int mask = 0; mask < masks; mask++) {
        files.add(chosen.get((int) order.position((long) signal * masks + mask, masks, whole)));
      }
      addSignal(files, names.of(files.get(0).path()) + "/0", assignment);
    }
    noteHole(chosen, order == FrameOrder.MASK_FASTEST ? masks : Math.max(1, whole), assignment);
  }

  private static void addSignal(List<StackHeader> files, String id, Assignment assignment) {
    List<StackHeader> sound = files.stream().filter(file -> !file.isPlaceholder()).toList();
    for (StackHeader file : sound) {
      Assignment.requireSameShape(sound.get(0), file);
      assignment.stacks.add(MappedStack.single(file, id, files.indexOf(file) + 1));
    }
  }

  /**
   * Parts runs of numbered files, such as {@code a1..a4} and {@code b1..b8}, so that a miscount in
   * one cannot spill into the next. Names that take turns, or differ only in letters, stay
   * together.
   */
  private Collection<List<StackHeader>> series(List<StackHeader> files) {
    Map<String, List<StackHeader>> runs = new LinkedHashMap<>();
    files.forEach(
        file -> runs.computeIfAbsent(skeleton(file.path()), key -> new ArrayList<>()).add(file));
    boolean consecutive = runs.values().stream().flatMap(List::stream).toList().equals(files);
    return order == FrameOrder.MASK_FASTEST && consecutive && runs.size() < files.size()
        ? runs.values()
        : List.of(files);
  }

  /** Returns whether new files leave the grouping of the earlier ones in their series as it is. */
  private boolean continues(List<StackHeader> series, String lastEarlier) {
    boolean after = NumericOrder.NAMES.compare(series.get(0).path(), lastEarlier) > 0;
    return order == FrameOrder.MASK_FASTEST && frames.equals(Slice.ALL) && after;
  }

  /** A number that is skipped within a signal probably means a lost file, and shifted masks. */
  private static void noteHole(List<StackHeader> files, int perGroup, Assignment assignment) {
    long[] steps = new long[files.size()];
    Arrays.setAll(
        steps, i -> i % perGroup == 0 ? 0 : number(files.get(i)) - number(files.get(i - 1)));
    if (Arrays.stream(steps).anyMatch(step -> step == 1)) {
      IntStream.range(0, steps.length)
          .filter(i -> steps[i] > 1)
          .findFirst()
          .ifPresent(
              i ->
                  assignment.notes.add(
                      "The numbers jump just before %s. If a file is missing there, the frames after it have the wrong masks."
                          .formatted(files.get(i).name())));
    }
  }

  private static String undivided(String source, long count, IngestSettings settings) {
    return "%s has %s, which cannot be divided among %s"
        .formatted(source, Plural.of(count, "frame"), Plural.of(settings.masks(), "mask"));
  }

  private static long number(StackHeader file) {
    Matcher last = LAST_NUMBER.matcher(DetectorFile.stem(file.name().hadoopPath()));
    return last.find() ? Long.parseLong(last.group(1)) : 0;
  }

  private static String skeleton(String path) {
    return folderAndExtension(path)
        + NUMBER.matcher(DetectorFile.stem(new Path(path))).replaceAll("#");
  }

  private static String folderAndExtension(String path) {
    int nameAt = path.lastIndexOf('/') + 1;
    int stemEnd = nameAt + DetectorFile.stem(new Path(path)).length();
    return path.substring(0, nameAt) + path.substring(stemEnd).toLowerCase(Locale.ROOT) + "/";
  }
}
