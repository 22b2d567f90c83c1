package org.punctum.job.measure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.contract.Version;
import org.punctum.core.measure.MapAverage;
import org.punctum.core.measure.PupilChoice;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Status;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.text.Printable;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Iterators;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.Splitter;
import org.punctum.job.export.ExportEntry;
import org.punctum.job.export.ExportFolder;
import org.punctum.job.export.WholeSignalWork;
import org.punctum.job.report.Html;
import org.punctum.job.report.Report;

/**
 * Measures a result's signals, each in one task. Whatever can be foreseen to fail is refused before
 * the first file is written.
 *
 * @param referenceSignals the id of the one reference for all signals, or none
 * @param signals the ids to measure, or none for all
 */
public record MeasureJob(
    Path result,
    @Nullable Path reference,
    Set<String> referenceSignals,
    Set<String> signals,
    Path output,
    MeasureSettings settings,
    boolean overwrite) {

  private static final String RECORD = "measurement.json";

  /** The files about all the signals. The first is written last, and so marks a finished run. */
  private static final List<String> SUMMARIES =
      List.of(RECORD, FigureTable.CSV, FigureTable.PARQUET, Report.FILE_NAME);

  private static final int ROWS_IN_PART = 1 << 13;
  private static final int PICTURES_SHOWN = 8;

  /** The cost of writing a signal's files and fitting its terms, apart from their pixels. */
  private static final long SIGNAL_COST = 1 << 18;

  /**
   * What was measured.
   *
   * @param complete whether all that the result holds was measured, and averaged if that was asked
   * @param figures lines that sum up the figures
   * @param notes lines about what was assumed, doubted or left out
   */
  public record Outcome(
      long measured,
      boolean complete,
      List<String> firstFiles,
      List<String> figures,
      List<String> notes) {}

  public Outcome run(Engine engine) {
    ExportFolder folder = new ExportFolder(engine.hadoop(), output, overwrite);
    try (Progress unused = engine.progress("Measuring")) {
      PupilChoice pupil = settings.procedure().pupil();
      Partitioned<Pairing> pairings = pair(engine, folder).map(one -> one.within(pupil));
      Map<Boolean, Long> byRejected = pairings.countBy(pairing -> pairing.signal().rejected());
      long count = byRejected.values().stream().mapToLong(Long::longValue).sum();
      List<Pairing> firsts = firstMeasurable(pairings);
      Pairing first = firsts.get(0);
      if (settings.average()) {
        requireRepeats(pairings, firsts);
      }
      long fitting = tasksThatFit(engine, pairings);
      boolean cramped = fitting < Math.min(count, engine.tasksPerExecutor());
      Set<Quantity> maps = first.maps(settings);
      MeasureTask task =
          new MeasureTask(
              engine.sharedHadoop(),
              output,
              settings,
              FigureColumn.all(settings, maps),
              firsts.stream().map(one -> one.signal().id()).collect(Collectors.toSet()),
              overwrite && folder.holds(FigureTable.CSV));
      prepare(folder, pairings, task);

      Partitioned<MeasureTask.Yield> yields =
          measure(engine, pairings, task, count, cramped ? (int) fitting : Integer.MAX_VALUE);
      Series series = new Series(task.columns(), count);
      tabulate(folder, yields, series);
      Optional<Repeats> repeats = settings.average() ? average(yields) : Optional.empty();
      List<String> notes = MeasureSummary.assumptions(first);
      summarize(folder, series, repeats, maps, notes);
      boolean complete =
          series.count(Status.REJECTED) == byRejected.getOrDefault(true, 0L)
              && repeats.isPresent() == settings.average();
      MeasureSummary summary = new MeasureSummary(settings, series, repeats);

      if (cramped) {
        notes.add(MeasureSummary.cramped(fitting));
      }
      notes.addAll(summary.remarks());
      return new Outcome(series.measured(), complete, task.names(first), summary.figures(), notes);
    }
  }

  private Partitioned<Pairing> pair(Engine engine, ExportFolder folder) {
    Snapshot measured = Snapshot.ofResult(engine.hadoop(), result);
    folder.requireOutsideTablesOf(result);
    folder.requireFolder();
    Partitioned<ExportEntry> chosen =
        ExportEntry.choose(ExportEntry.allOf(engine, measured), signals, result);
    if (reference == null) {
      return Pairing.withoutReference(chosen);
    }
    folder.requireOutsideTablesOf(reference);
    Snapshot other = Snapshot.ofResult(engine.hadoop(), reference);
    return Pairing.of(
        chosen,
        ExportEntry.choose(ExportEntry.allOf(engine, other), referenceSignals, reference),
        measured.record().signals() + other.record().signals());
  }

  private static List<Pairing> firstMeasurable(Partitioned<Pairing> pairings) {
    List<Pairing> firsts =
        pairings
            .filter(one -> one.problem() == null)
            .sortBy(one -> new SeriesOrder(one.signal().id()))
            .take(PICTURES_SHOWN);
    if (firsts.isEmpty()) {
      throw nothingToMeasure(
          pairings
              .map(one -> one.signal().id() + ": " + one.problem())
              .take(MeasureSummary.REMARKS_SHOWN)
              .stream());
    }
    return firsts;
  }

  private static PunctumException nothingToMeasure(Stream<String> reasons) {
    return new PunctumException(
        "No signal could be measured."
            + reasons
                .limit(MeasureSummary.REMARKS_SHOWN)
                .map(line -> "\n  " + Printable.line(line))
                .collect(joining()));
  }

  /**
   * Returns how many tasks an executor has room for. A signal too large even for one is refused.
   */
  private long tasksThatFit(Engine engine, Partitioned<Pairing> pairings) {
    MeasureSettings wanted = settings;
    long memory = engine.taskMemory() * engine.tasksPerExecutor();
    return pairings
        .filter(pairing -> pairing.problem() == null)
        .map(
            pairing -> {
              WholeSignalWork work = pairing.work(wanted);
              work.requireRoom(memory, "reconstruct a part of it with --roi");
              return work.timesIn(memory);
            })
        .aggregate(
            all -> Iterators.toList(all).stream().reduce(Long.MAX_VALUE, Math::min), Math::min);
  }

  private static void requireRepeats(Partitioned<Pairing> pairings, List<Pairing> firsts) {
    if (firsts.size() < 2) {
      throw new UsageException(
          "--average needs two signals or more, and only one can be measured.");
    }
    Shape shape = firsts.get(0).signal().shape();
    pairings.forEach(
        pairing -> {
          ExportEntry signal = pairing.signal();
          if (pairing.problem() == null && !signal.shape().equals(shape)) {
            throw new UsageException(
                "--average needs signals of one shape, but %s is %s and the first is %s. Choose some with --signal."
                    .formatted(signal.id(), signal.shape(), shape));
          }
        });
  }

  /** No old table may be left to describe new maps, even if this run fails. */
  private void prepare(ExportFolder folder, Partitioned<Pairing> pairings, MeasureTask task) {
    List<String> shared = new ArrayList<>(SUMMARIES);
    if (settings.average() || task.tidies()) {
      shared.addAll(Repeats.possibleNames(settings));
    }
    if (overwrite) {
      shared.forEach(folder::delete);
      folder.makeWayFor(() -> pairings.flatMap(pairing -> task.names(pairing).iterator()));
    } else {
      folder.requireFree(shared);
      pairings.forEach(
          pairing ->
              new ExportFolder(task.hadoop().get(), task.output(), false)
                  .requireFree(task.names(pairing)));
    }
  }

  private Partitioned<MeasureTask.Yield> measure(
      Engine engine, Partitioned<Pairing> pairings, MeasureTask task, long count, int mostTasks) {
    long costPerPixel = settings.costPerPixel();
    int wanted = (int) Math.min(count, Math.max(pairings.partitions(), 4 * engine.parallelism()));
    Partitioned<Pairing> tasks =
        Splitter.of(engine)
            .respread(pairings, one -> SIGNAL_COST + one.signal().pixels() * costPerPixel, wanted);
    // A task that averages yields a whole map, so their number must not grow with the signals.
    int most = settings.average() ? Math.min(mostTasks, engine.parallelism()) : mostTasks;
    // The shuffle keeps what the tasks yield. Without it, Spark would run them for each reading.
    int parts = Math.toIntExact(count / ROWS_IN_PART + 1);
    return tasks
        .atMost(most)
        .mapPartitions(task::run)
        .shuffle(
            parts, one -> one.row() == null ? 0 : Math.floorMod(one.row().id().hashCode(), parts));
  }

  private static void tabulate(
      ExportFolder folder, Partitioned<MeasureTask.Yield> yields, Series series) {
    Iterator<FigureRow> rows =
        yields
            .flatMap(one -> Stream.ofNullable(one.row()).iterator())
            .sortBy(row -> new SeriesOrder(row.id()))
            .iterator();
    new FigureTable(series.columns).write(folder, rows, series::add);
    if (series.measured() == 0) {
      throw nothingToMeasure(series.remarks.stream().map(row -> row.id() + ": " + row.reason()));
    }
  }

  /** The tasks' averages are added up where they lie, which is in one partition. */
  private Optional<Repeats> average(Partitioned<MeasureTask.Yield> yields) {
    return yields
        .flatMap(one -> Stream.ofNullable(one.average()).iterator())
        .mapPartitions(
            parts -> {
              List<MapAverage> sum = parts.hasNext() ? List.of(parts.next()) : List.of();
              parts.forEachRemaining(more -> sum.get(0).merge(more));
              return sum.iterator();
            })
        .collect()
        .stream()
        .findFirst()
        .flatMap(sum -> Repeats.of(settings, sum));
  }

  private void summarize(
      ExportFolder folder,
      Series series,
      Optional<Repeats> repeats,
      Set<Quantity> maps,
      List<String> notes) {
    Html average = Html.NONE;
    if (repeats.isPresent()) {
      byte[] picture = repeats.get().picture();
      folder.write(repeats.get().files(series, picture));
      average = MeasurementPage.averageCard(repeats.get(), picture);
    }
    MeasurementPage page =
        new MeasurementPage(result.getName(), series, settings.given(), notes, average);
    folder.write(
        Map.of(Report.FILE_NAME, out -> out.write(page.render().markup().getBytes(UTF_8))));
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("formatVersion", 1);
    record.put("productVersion", Version.current());
    record.put("options", settings.given());
    Map<String, String> units = new LinkedHashMap<>();
    maps.forEach(map -> units.put(map.suffix(), map.unit));
    record.put("units", units);
    record.put("notes", notes);
    folder.write(
        Map.of(
            RECORD,
            out ->
                out.write(
                    new ObjectMapper()
                        .writerWithDefaultPrettyPrinter()
                        .writeValueAsBytes(record))));
  }
}
