package org.punctum.job.ingest;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Splitter;
import org.punctum.job.source.FrameIndex;
import org.punctum.job.source.Source;
import org.punctum.job.source.TableSource;

/**
 * Detector files as the input of a reconstruction. Tasks read their frames directly, and no copy is
 * made.
 *
 * @param notes takes the lines that the user should see
 */
public record DetectorSource(Path path, IngestSettings ingest, Consumer<String> notes)
    implements Source {
  /** Tells these settings from the solver's in a result's record. */
  private static final String PREFIX = "ingest ";

  @Override
  public Map<String, String> settings(Optional<Provenance> base) {
    return prefixed(IngestPlan.settingsToContinue(ingest, base.map(DetectorSource::earlier)));
  }

  @Override
  public Listing list(Engine engine, Target target) {
    Optional<Path> table = keptTable(engine, target);
    if (table.isPresent()) {
      IngestSummary ingested = IngestJob.run(engine, ingest, table.get(), WriteMode.INCREMENTAL);
      report(ingested.notes(), ingested.load(), ingested.sentence());
      Snapshot frames = Snapshot.find(engine.hadoop(), table.get()).orElseThrow();
      return new KeptTable(
          new TableSource(table.get()).list(engine, target),
          prefixed(ingest.describe()),
          frames.provenance().inputs(),
          ingested.skipped());
    }
    Optional<Provenance> base = target.base().map(DetectorSource::earlier);
    IngestPlan plan =
        IngestPlan.of(engine, ingest, IngestPlan.Purpose.RECONSTRUCT, target.result(), base);
    IngestSummary.FrameCounts counts = IngestSummary.FrameCounts.of(plan.stacks());
    report(plan.notes(), counts, "Reading " + counts + ".");
    return new RawFiles(plan);
  }

  @Override
  public Optional<String> preview(Engine engine, Target target) {
    return keptTable(engine, target)
        .map(table -> IngestJob.dryRun(engine, ingest, table, WriteMode.INCREMENTAL))
        .or(
            () ->
                Optional.of(
                    IngestPreview.of(
                        IngestPlan.of(
                            engine,
                            ingest,
                            IngestPlan.Purpose.PREVIEW_RECONSTRUCT,
                            target.result(),
                            target.base().map(DetectorSource::earlier)))));
  }

  private void report(List<String> planNotes, IngestSummary.FrameCounts counts, String sentence) {
    planNotes.forEach(notes);
    if (counts.frames() > 0) {
      notes.accept(sentence);
    }
  }

  private static Optional<Path> keptTable(Engine engine, Target target) {
    Path table = ResultStore.ingestFolderOf(target.result());
    return Optional.of(table)
        .filter(
            folder -> target.incremental() && Snapshot.find(engine.hadoop(), folder).isPresent());
  }

  /**
   * Returns the detector files that a result has read. Release 0.1.0 recorded a temporary table as
   * the inputs of a run that was not incremental. Its signals have that table's fingerprints, so no
   * file counts as settled.
   */
  private static Provenance earlier(Provenance result) {
    Map<String, String> settings = new TreeMap<>();
    result
        .settings()
        .forEach(
            (key, value) -> {
              if (key.startsWith(PREFIX)) {
                settings.put(key.substring(PREFIX.length()), value);
              }
            });
    List<Provenance.Input> inputs =
        result.givenFiles().equals(result.inputs())
            ? result.inputs()
            : result.origins().stream().map(file -> file.withSettled(false)).toList();
    return new Provenance(settings, inputs, result.names(), result.skipped(), List.of());
  }

  private static Map<String, String> prefixed(Map<String, String> settings) {
    Map<String, String> prefixed = new TreeMap<>();
    settings.forEach((key, value) -> prefixed.put(PREFIX + key, value));
    return prefixed;
  }

  /** The files of a plan, which tasks read themselves. */
  private record RawFiles(IngestPlan plan) implements Listing {
    @Override
    public boolean hasChanges() {
      return plan.hasChanges();
    }

    @Override
    public Changes changes() {
      InputFiles input = plan.input();
      Set<String> fresh = new HashSet<>(input.seen().keySet());
      fresh.removeAll(input.earlier);
      if (plan.regrouped() && !plan.assignment().digest.isEmpty()) {
        // A file that has left the manifest has not gone.
        input.gone.stream().filter(input::exists).forEach(fresh::add);
      }
      return new Changes(
          fresh,
          fresh.stream().filter(path -> input.history.recorded(path).isPresent()).toList(),
          List.of(),
          Set.of(),
          plan.regrouped() && input.gone.isEmpty());
    }

    @Override
    public Optional<FrameIndex> index() {
      plan.requireFrames();
      if (plan.stacks().isEmpty()) {
        return Optional.empty();
      }
      Splitter.of(plan.input().engine)
          .expect(plan.stacks().stream().mapToLong(MappedStack::values).sum());
      return Optional.of(DetectorIndex.of(plan));
    }

    @Override
    public boolean skip(UnreadableFile fault) {
      boolean read =
          plan.stacks().stream().anyMatch(mapped -> mapped.stack().path().equals(fault.path()));
      if (read) {
        plan.input().corrupt.put(fault.path(), fault.getMessage());
      }
      return read;
    }

    @Override
    public List<Provenance.Skipped> skipped() {
      return plan.skipped();
    }

    @Override
    public Map<String, String> settings() {
      return prefixed(plan.settings());
    }

    @Override
    public Provenance provenance(boolean lastBatch) {
      return plan.provenance(lastBatch).withSettings(settings());
    }
  }

  /**
   * The table that release 0.1.0 kept inside an incremental result. It may hold the only copy of
   * frames whose files are gone, so such a result goes on ingesting into it until it is
   * overwritten.
   */
  private record KeptTable(
      Listing table,
      Map<String, String> settings,
      List<Provenance.Input> origins,
      List<Provenance.Skipped> skippedOrigins)
      implements Listing {
    @Override
    public boolean hasChanges() {
      return table.hasChanges();
    }

    @Override
    public Changes changes() {
      return table.changes();
    }

    @Override
    public boolean include(Predicate<String> wantedPaths) {
      return table.include(wantedPaths);
    }

    @Override
    public Optional<FrameIndex> index() {
      return table.index();
    }

    @Override
    public boolean skip(UnreadableFile fault) {
      return table.skip(fault);
    }

    @Override
    public List<Provenance.Skipped> skipped() {
      return Stream.concat(table.skipped().stream(), skippedOrigins.stream()).toList();
    }

    @Override
    public Provenance provenance(boolean lastBatch) {
      return new Provenance(
          settings, table.provenance(lastBatch).inputs(), Map.of(), skipped(), origins);
    }
  }
}
