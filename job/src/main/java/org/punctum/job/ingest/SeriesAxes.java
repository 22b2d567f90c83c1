package org.punctum.job.ingest;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.text.PathNames;

/**
 * The numbers that vary among the names of a series, seen as axes. The text around the numbers is
 * one more axis where it varies.
 */
final class SeriesAxes {
  private static final String REMEDY = ", or say what the names mean with --pattern";
  private static final Pattern STEP = Pattern.compile("(?i)steps?|shift|m");

  /** A decimal such as scan3.0001 has a counter for its fraction. */
  private static final int COUNTER_DIGITS = 3;

  /**
   * Files that differ only along the masks' axis, and where each lies along it.
   *
   * @param length how many positions the axis has, if the names show that
   */
  record Line(List<String> paths, FrameCounter counter, long length) {}

  /** One number of every name. */
  private record Column(Axis axis, List<BigDecimal> values, boolean clock) {
    BigDecimal at(int row) {
      return values.get(row).stripTrailingZeros();
    }

    boolean isWhole() {
      return !clock && values.stream().allMatch(value -> value.scale() <= 0);
    }

    boolean mayCount() {
      BigDecimal first = values.get(0);
      Predicate<BigDecimal> alike =
          value -> value.scale() == first.scale() && value.intValue() == first.intValue();
      boolean fraction =
          !clock && first.scale() >= COUNTER_DIGITS && values.stream().allMatch(alike);
      return (fraction || isWhole()) && values.stream().allMatch(value -> value.precision() < 19);
    }
  }

  private final List<NumberedName> names;
  private final int masks;
  private final String title;
  private final List<Integer> rows;

  /** The columns that it takes to tell the files apart. */
  private final List<Column> columns;

  /** The other columns that vary. */
  private final List<Column> labels = new ArrayList<>();

  /** Takes the names in order. */
  SeriesAxes(List<NumberedName> names, int masks, String title) {
    this.names = names;
    this.masks = masks;
    this.title = title;
    rows = IntStream.range(0, names.size()).boxed().toList();
    columns = new ArrayList<>(columns(names));
    columns.removeIf(column -> distinct(List.of(column), rows) == 1);
    List<Column> spare = new ArrayList<>(columns);
    Collections.reverse(spare);
    spare.sort(Comparator.comparing(column -> !column.clock()));
    long different = distinct(columns, rows);
    // Where the first number is enough, the names' own order stands.
    boolean firstSuffices =
        !columns.isEmpty() && distinct(columns.subList(0, 1), rows) == different;
    for (Column column : spare) {
      List<Column> others = columns.stream().filter(other -> !other.equals(column)).toList();
      if (firstSuffices ? !column.equals(columns.get(0)) : distinct(others, rows) == different) {
        columns.remove(column);
        labels.add(column);
      }
    }
  }

  /** Returns the axes, each as long as its longest line. */
  FrameAxes axes() {
    return axes(rows);
  }

  /**
   * Returns the axis of the masks, or nothing if none fits.
   *
   * @param earlier the files that earlier runs have grouped, whose axis stays
   */
  OptionalInt maskAxis(MaskAxis choice, Set<String> earlier, boolean growing) {
    if (columns.size() < 2) {
      return OptionalInt.of(0);
    }
    List<Integer> before =
        rows.stream().filter(row -> earlier.contains(names.get(row).path())).toList();
    int[] settled = before.size() < 2 ? new int[0] : choice.fitting(axes(before), masks, title);
    if (settled.length > 0) {
      return OptionalInt.of(settled[settled.length - 1]);
    }
    FrameAxes axes = axes();
    OptionalInt axis = choice.find(axes, masks, title, REMEDY);
    IntPredicate unfinished =
        i -> axes.axes().get(i).kind() == Axis.Kind.TIME && axes.sizes()[i] < masks;
    boolean early =
        growing
            && choice.name() == null
            && IntStream.range(0, axes.rank()).anyMatch(unfinished)
            && axis.stream().noneMatch(i -> axes.axes().get(i).kind() == Axis.Kind.MASK);
    return early ? OptionalInt.empty() : axis;
  }

  boolean isGrid() {
    return columns.size() > 1;
  }

  /** Returns whether the names hold a time, beside which other numbers need not form a grid. */
  boolean hasClock() {
    return columns.stream().anyMatch(Column::clock);
  }

  /** Returns all the files in the order of their names, with no regard to their numbers. */
  Line asTheyCome() {
    return new Line(paths(rows), FrameCounter.unbroken(rows.size()), 0);
  }

  List<Line> linesAlong(int axis) {
    return columns.isEmpty() ? List.of(asTheyCome()) : lines(columns.get(axis), rows);
  }

  /** Refuses signals in which another number neither stays the same nor changes with the mask. */
  void requireUnmixed(Collection<List<String>> signals) {
    Map<String, Integer> rowOf = new HashMap<>();
    rows.forEach(row -> rowOf.put(names.get(row).path(), row));
    for (Column label : labels.stream().filter(Column::isWhole).toList()) {
      for (List<String> signal : signals) {
        long values = distinct(List.of(label), signal.stream().map(rowOf::get).toList());
        if (values < signal.size() && (values > 1 || label.axis().kind() == Axis.Kind.MASK)) {
          throw new PunctumException(
              "%s has a second number that varies, %s, and the signal of %s would mix its values. Take"
                      .formatted(
                          title, label.axis().name(), PathNames.show(new Path(signal.get(0))))
                  + " the files as they come with --mask-axis none"
                  + REMEDY
                  + ".");
        }
      }
    }
  }

  private FrameAxes axes(List<Integer> among) {
    return new FrameAxes(
        columns.stream().map(Column::axis).toList(),
        columns.stream()
            .mapToLong(
                column ->
                    lines(column, among).stream()
                        .mapToLong(line -> Math.max(line.length(), line.counter().span()))
                        .max()
                        .orElse(1))
            .toArray());
  }

  private List<Line> lines(Column along, List<Integer> among) {
    List<Column> others = columns.stream().filter(column -> !column.equals(along)).toList();
    Map<List<BigDecimal>, List<Integer>> lines = new LinkedHashMap<>();
    among.forEach(row -> lines.computeIfAbsent(key(others, row), k -> new ArrayList<>()).add(row));
    List<BigDecimal> values = among.stream().map(along::at).distinct().sorted().toList();
    boolean oneSignalEach = !others.isEmpty() && values.size() == masks;
    List<Column> counters =
        Stream.concat(Stream.of(along), labels.stream().filter(label -> others.isEmpty()))
            .filter(Column::mayCount)
            .toList();
    List<Line> found = new ArrayList<>();
    for (List<Integer> line : lines.values()) {
      line.sort(Comparator.comparing(along.values()::get));
      long[] ranks =
          line.stream().mapToLong(row -> Collections.binarySearch(values, along.at(row))).toArray();
      found.add(
          oneSignalEach && isRising(ranks)
              ? new Line(paths(line), new FrameCounter(ranks), masks)
              : new Line(paths(line), counter(counters, line), 0));
    }
    return found;
  }

  private FrameCounter counter(List<Column> counters, List<Integer> line) {
    return counters.stream()
        .map(
            column ->
                line.stream()
                    .mapToLong(row -> column.values().get(row).unscaledValue().longValue())
                    .toArray())
        .filter(SeriesAxes::isRising)
        .findFirst()
        .map(numbers -> FrameCounter.of(numbers, masks, masks - 1, index -> false))
        .orElseGet(() -> FrameCounter.unbroken(line.size()));
  }

  private List<String> paths(List<Integer> line) {
    return line.stream().map(row -> names.get(row).path()).toList();
  }

  private static boolean isRising(long[] numbers) {
    return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
  }

  private static long distinct(List<Column> some, List<Integer> among) {
    return among.stream().map(row -> key(some, row)).distinct().count();
  }

  private static List<BigDecimal> key(List<Column> some, int row) {
    return some.stream().map(column -> column.at(row)).toList();
  }

  private static List<Column> columns(List<NumberedName> names) {
    List<NumberedName.Field> first = names.get(0).fields();
    if (names.stream().anyMatch(name -> name.fields().size() != first.size())) {
      return List.of();
    }
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      int field = i;
      String label = first.get(i).label();
      boolean unique = first.stream().filter(other -> other.label().equals(label)).count() == 1;
      String name = unique && !label.isEmpty() ? label : "number" + (i + 1);
      // Before another counter, "step" may as well be the step of a scan.
      boolean ofMasks = i == first.size() - 1 && STEP.matcher(name).matches();
      columns.add(
          new Column(
              ofMasks ? new Axis(name, Axis.Kind.MASK) : Axis.named(name),
              names.stream().map(other -> other.fields().get(field).value()).toList(),
              names.stream().anyMatch(other -> other.fields().get(field).clock())));
    }
    Map<String, Integer> templates = new HashMap<>();
    names.forEach(name -> templates.putIfAbsent(name.template(), templates.size()));
    List<BigDecimal> texts =
        names.stream()
            .map(name -> BigDecimal.valueOf(templates.getOrDefault(name.template(), 0)))
            .toList();
    boolean inRuns = texts.equals(texts.stream().sorted().toList());
    columns.add(inRuns ? 0 : columns.size(), new Column(Axis.named("text"), texts, false));
    return columns;
  }
}
