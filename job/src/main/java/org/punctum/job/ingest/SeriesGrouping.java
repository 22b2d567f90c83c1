package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.ingest.Grouping.Assignment;

/**
 * Groups files of one frame. They form a series with the others of their folder and extension, and
 * each signal is named after its first file. The files of earlier runs keep their places.
 */
final class SeriesGrouping {
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+([.,]\\d+)?");

  /** After a longer jump within a signal, the counter says nothing about the masks. */
  private static final int LONGEST_BURST = 16;

  private static final String REMEDY =
      "Check --masks, say what the names mean with --pattern, or take the files as they come with"
          + " --mask-axis none.";

  private final MaskAxis maskAxis;
  private final Slice frames;
  private final InputFiles input;
  private final int masks;
  private final ShortNames names;
  private final Assignment assignment;
  private final Map<String, StackHeader> images = new HashMap<>();
  private final Set<String> done = new HashSet<>();

  SeriesGrouping(
      MaskAxis maskAxis, Slice frames, InputFiles input, ShortNames names, Assignment assignment) {
    this.maskAxis = maskAxis;
    this.frames = frames;
    this.input = input;
    this.masks = input.settings.masks();
    this.names = names;
    this.assignment = assignment;
  }

  void add(StackHeader image) {
    images.put(image.path(), image);
  }

  void finish() {
    if (images.isEmpty()) {
      return;
    }
    Map<String, SortedSet<String>> folders = new TreeMap<>(NumericOrder.NAMES);
    Consumer<String> add =
        path ->
            folders
                .computeIfAbsent(folderAndExtension(path), key -> new TreeSet<>(NumericOrder.NAMES))
                .add(path);
    images.keySet().forEach(add);
    // A corrupt or gone file among single images is taken for one of them, and holds its place.
    input.corrupt.keySet().stream()
        .filter(path -> folders.containsKey(folderAndExtension(path)))
        .forEach(add);
    Set<String> kinds =
        images.keySet().stream().map(SeriesGrouping::kind).collect(Collectors.toSet());
    input.earlier.stream()
        .filter(path -> !input.isCalibration(path) && kinds.contains(kind(path)))
        .forEach(
            path -> {
              add.accept(path);
              if (!input.gone.contains(path)) {
                done.add(path);
              }
            });
    for (SortedSet<String> folder : folders.values()) {
      series(NumberedName.parse(List.copyOf(folder))).stream()
          .filter(series -> series.stream().anyMatch(name -> images.containsKey(name.path())))
          .forEach(this::addSeries);
    }
  }

  /**
   * Parts runs of numbered files, such as {@code a1..a4} and {@code b1..b8}, so that a miscount in
   * one cannot spill into the next. Names that take turns, or differ only in letters, stay
   * together.
   */
  private Collection<List<NumberedName>> series(List<NumberedName> files) {
    Map<String, List<NumberedName>> runs = new LinkedHashMap<>();
    files.forEach(
        file -> runs.computeIfAbsent(file.template(), key -> new ArrayList<>()).add(file));
    boolean consecutive = runs.values().stream().flatMap(List::stream).toList().equals(files);
    runs.values().forEach(run -> run.sort(NumberedName::compare));
    if (!consecutive) {
      return List.of(files);
    }
    return maskAxis.order() == FrameOrder.MASK_FASTEST && runs.size() < files.size()
        ? runs.values()
        : List.of(runs.values().stream().flatMap(List::stream).toList());
  }

  private void addSeries(List<NumberedName> series) {
    List<String> paths = series.stream().map(NumberedName::path).toList();
    // An image that held its place must stay among the inputs, or later ones would take it.
    paths.forEach(input.retried::remove);
    if ((maskAxis.order() != FrameOrder.MASK_FASTEST || !frames.equals(Slice.ALL))
        && paths.stream().anyMatch(done::contains)) {
      regroup(paths);
      return;
    }
    String title = title(paths);
    SeriesAxes axes = new SeriesAxes(selected(series, title), masks, title);
    OptionalInt axis =
        maskAxis.isNone()
            ? OptionalInt.empty()
            : axes.maskAxis(maskAxis, done, input.settings.mayWait());
    List<SortedMap<Integer, String>> signals = new ArrayList<>();
    if (axis.isPresent()) {
      axes.linesAlong(axis.getAsInt()).forEach(line -> signals.addAll(signals(line)));
      axes.requireUnmixed(signals.stream().map(files -> List.copyOf(files.values())).toList());
    } else if (maskAxis.isNone() || axes.hasClock()) {
      signals.addAll(signals(axes.asTheyCome()));
    } else {
      assignment.postpone(
          input.settings, unread(paths), MaskAxis.misfit(axes.axes(), masks, title), REMEDY);
    }
    signals.forEach(this::addSignal);
    if (!signals.isEmpty()) {
      FrameAxes shown =
          axis.isPresent() && axes.isGrid() ? axes.axes() : FrameAxes.plain(paths.size());
      assignment.report.grouped(shown, axis.orElse(0), "series", maskAxis.order());
    }
  }

  private List<NumberedName> selected(List<NumberedName> series, String title) {
    if (frames.equals(Slice.ALL)) {
      return series;
    }
    long count = Grouping.selected(frames, series.size(), title);
    List<NumberedName> covered =
        series.subList((int) frames.start(), (int) frames.index(count - 1) + 1);
    if (frames.step() > 1 && !maskAxis.isNone()) {
      SeriesAxes axes = new SeriesAxes(covered, masks, title);
      if (!axes.isGrid() && axes.linesAlong(0).get(0).counter().dropsAny()) {
        throw new PunctumException(
            "%s skips a number, so --frames %s may pick the wrong files. %s"
                .formatted(title, frames, REMEDY));
      }
    }
    IntStream.range(0, series.size())
        .filter(i -> frames.rankOf(i) < 0)
        .forEach(
            i -> assignment.report.leftOut("that --frames does not select", series.get(i).path()));
    return LongStream.range(0, count).mapToObj(n -> series.get((int) frames.index(n))).toList();
  }

  /** Returns the files of each signal of a line, by their masks. */
  private Collection<SortedMap<Integer, String>> signals(SeriesAxes.Line line) {
    List<String> paths = line.paths();
    FrameCounter counter = line.counter();
    IngestSettings settings = input.settings;
    long span = Math.max(line.length(), counter.span());
    boolean fastest = maskAxis.order() == FrameOrder.MASK_FASTEST;
    long groups = span / masks;
    // A recording of a fixed number of frames runs on past its last signal if it drops any.
    if (fastest && !settings.mayWait() && paths.size() % masks == 0) {
      groups = Box.ceilDiv(span, masks);
    }
    if (!fastest && span % masks != 0) {
      groups = 0;
    }
    if (settings.mayWait() && paths.size() < line.length()) {
      groups = 0;
    }
    Map<Long, SortedMap<Integer, String>> signals = new TreeMap<>();
    List<String> rest = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      long position = counter.positions()[i];
      if (counter.droppedBefore(i) > (long) LONGEST_BURST * masks) {
        throw new PunctumException(
            "The numbers jump in the middle of a signal, just before %s. Leave out the files of that signal. %s"
                .formatted(show(paths.get(i)), REMEDY));
      }
      if (position >= groups * masks) {
        rest.add(paths.get(i));
        continue;
      }
      long index = maskAxis.order().index(position, masks, groups);
      signals
          .computeIfAbsent(index / masks, key -> new TreeMap<>())
          .put((int) (index % masks) + 1, paths.get(i));
    }
    counter
        .afterDrops()
        .filter(i -> !done.contains(paths.get(i)) && (line.length() == 0 || rest.isEmpty()))
        .findFirst()
        .ifPresent(
            i ->
                assignment.report.dropped(
                    "A frame was dropped where the numbers jump, just before "
                        + show(paths.get(i))));
    if (!unread(rest).isEmpty()) {
      assignment.postponeUndivided(
          settings, unread(rest), title(paths), line.length() == 0 ? span : paths.size());
    }
    return signals.values();
  }

  private void addSignal(SortedMap<Integer, String> files) {
    List<StackHeader> fresh =
        files.values().stream().map(images::get).filter(Objects::nonNull).toList();
    if (fresh.isEmpty()) {
      return;
    }
    if (files.values().stream().anyMatch(done::contains)) {
      regroup(files.values());
      return;
    }
    String id = names.of(files.values().iterator().next()) + "/0";
    files.forEach(
        (mask, path) -> {
          StackHeader image = images.get(path);
          if (image != null) {
            Assignment.requireSameShape(fresh.get(0), image);
            assignment.stacks.add(MappedStack.single(image, id, mask));
          }
        });
    if (files.size() < masks) {
      assignment.report.incomplete(id);
    }
  }

  private void regroup(Collection<String> paths) {
    if (assignment.regroupReason == null) {
      assignment.regroupReason =
          show(unread(paths).get(0)) + " changes how the images before it are grouped";
    }
  }

  private List<String> unread(Collection<String> paths) {
    return paths.stream().filter(path -> !input.earlier.contains(path)).toList();
  }

  private static String title(List<String> paths) {
    return paths.size() == 1
        ? show(paths.get(0))
        : "The series from %s to %s"
            .formatted(show(paths.get(0)), new Path(paths.get(paths.size() - 1)).getName());
  }

  private static String show(String path) {
    return PathNames.show(new Path(path));
  }

  /** Names are of one kind if they agree up to their last number, or have none. */
  private static String kind(String path) {
    String text = NUMBER.matcher(DetectorFile.stem(new Path(path))).replaceAll("/");
    return folderAndExtension(path) + text.substring(0, text.lastIndexOf('/') + 1);
  }

  private static String folderAndExtension(String path) {
    int nameAt = path.lastIndexOf('/') + 1;
    int stemEnd = nameAt + DetectorFile.stem(new Path(path)).length();
    return path.substring(0, nameAt) + path.substring(stemEnd).toLowerCase(Locale.ROOT) + "/";
  }
}
