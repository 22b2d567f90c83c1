package org.punctum.job.ingest;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CalibrationFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.TableOutput;
import org.punctum.datasets.store.WriteMode;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.ingest.IngestTask.Written;

/**
 * Ingests detector files into an intensity table. An incremental run adds the new files. If what it
 * took in before has changed, it writes the table afresh, unless that would lose frames.
 */
public final class IngestJob {
  private static final String DIGEST = "manifest-digest";

  private final Engine engine;
  private final IngestSettings settings;
  private final TableOutput output;
  private final List<Input> earlier;

  private IngestJob(Engine engine, IngestSettings settings, TableOutput output) {
    this.engine = engine;
    this.settings = settings;
    this.output = output;
    this.earlier = output.base().map(RunRecord::inputs).orElse(List.of());
  }

  /** Spark is not started if there is nothing new. */
  public static IngestSummary run(
      Engine engine, IngestSettings settings, Path table, WriteMode mode) {
    try (TableOutput output = TableOutput.begin(engine.hadoop(), table, mode)) {
      return new IngestJob(engine, settings, output).run();
    }
  }

  private IngestSummary run() {
    String digest = output.base().map(base -> base.settings().getOrDefault(DIGEST, "")).orElse("");
    output.requireSameSettings(describe(digest));
    Set<String> paths = earlier.stream().map(Input::path).collect(Collectors.toSet());
    Inventory inventory = new Inventory(engine, settings, paths);
    Assignment assignment = settings.grouping().assign(inventory);
    Optional<String> upset =
        Optional.ofNullable(assignment.upset)
            .or(() -> changedFile(inventory))
            .or(
                () ->
                    Optional.of("the manifest's earlier rows have changed")
                        .filter(why -> !digest.equals(assignment.earlierDigest)));
    return upset.isPresent()
        ? startAfresh(upset.get())
        : write(inventory, assignment, earlier, List.of());
  }

  private Optional<String> changedFile(Inventory inventory) {
    Stream<String> changed =
        earlier.stream()
            .filter(
                input ->
                    inventory
                        .find(input.path())
                        .filter(now -> !input(now).equals(input))
                        .isPresent())
            .map(Input::path);
    Stream<String> newCalibration =
        inventory.calibration.arrays().stream()
            .map(ArrayName::path)
            .filter(path -> !earlier.isEmpty() && !inventory.earlier.contains(path));
    return Stream.concat(changed, newCalibration)
        .findFirst()
        .map(path -> show(path) + " has changed");
  }

  private IngestSummary startAfresh(String why) {
    Inventory inventory = new Inventory(engine, settings, Set.of());
    Assignment assignment = settings.grouping().assign(inventory);
    for (Input input : earlier) {
      if (!inventory.seen().containsKey(input.path())) {
        throw new PunctumException(
            "All files must be ingested again, because %s, but %s is no longer among them. Put it back,"
                    .formatted(why, show(input.path()))
                + " or do without its frames by using --overwrite.");
      }
    }
    assignment.notes.add("All files were ingested again, because " + why + ".");
    return write(
        inventory, assignment, List.of(), output.base().map(RunRecord::files).orElse(List.of()));
  }

  private IngestSummary write(
      Inventory inventory, Assignment assignment, List<Input> kept, List<StagedFile> removed) {
    List<Piece> pieces = assignment.pieces;
    if (pieces.isEmpty() && kept.isEmpty()) {
      throw new PunctumException(
          assignment.notes.isEmpty()
              ? "The input holds no frames but those of the dark, the flat or the pixel mask."
              : "There is no whole signal to ingest yet. " + String.join(" ", assignment.notes));
    }
    List<Written> written = pieces.isEmpty() ? List.of() : runTasks(pieces, inventory.calibration);
    if (!pieces.isEmpty()) {
      Set<Input> inputs = new LinkedHashSet<>(kept);
      inventory.seen().values().stream()
          .filter(file -> !assignment.waiting.contains(file.path()))
          .forEach(file -> inputs.add(input(file)));
      List<StagedFile> added = written.stream().flatMap(task -> task.files().stream()).toList();
      output.commit(
          added, removed, new Provenance(describe(assignment.digest), List.copyOf(inputs)), true);
    }
    return new IngestSummary(
        assignment.signals,
        pieces.stream().mapToLong(Piece::frames).sum(),
        pieces.stream().map(piece -> piece.stack().path()).distinct().count(),
        pieces.stream().mapToLong(piece -> piece.frames() * piece.stack().keptPixels()).sum(),
        written.stream().mapToLong(Written::lostValues).sum(),
        pieces.stream()
            .map(piece -> Objects.toString(piece.stack().name().dataset(), ""))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList(),
        assignment.notes);
  }

  private List<Written> runTasks(List<Piece> pieces, CalibrationFrames calibration) {
    List<List<Piece>> tasks = Splits.of(pieces, engine.parallelism());
    SharedHadoop hadoop = engine.sharedHadoop();
    Staging staging = output.staging();
    Corrections corrections = settings.corrections();
    Broadcast<CalibrationFrames> shared = engine.context().broadcast(calibration);
    try (Progress unused = engine.progress("Ingesting")) {
      return engine
          .context()
          .parallelize(tasks, tasks.size())
          .map(task -> IngestTask.run(hadoop.get(), staging, corrections, shared.value(), task))
          .collect();
    } finally {
      shared.destroy();
    }
  }

  private Map<String, String> describe(String digest) {
    Map<String, String> described = settings.describe();
    if (!digest.isEmpty()) {
      described.put(DIGEST, digest);
    }
    return described;
  }

  private static Input input(TableFile file) {
    return new Input(file.path(), file.length(), file.modified());
  }

  private static String show(String path) {
    return PathNames.show(new Path(path));
  }
}
