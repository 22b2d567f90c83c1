package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.store.Provenance.Skipped;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.ingest.Grouping.Assignment;

/**
 * What a run would ingest, decided from the headers. An incremental run adds the new files. If what
 * it took in before has changed, it writes the table afresh, unless that would lose frames.
 *
 * @param kept the record of the table that the new frames are added to
 * @param removed the files of a table that is written afresh
 */
record IngestPlan(
    InputFiles inventory,
    Assignment assignment,
    Optional<RunRecord> kept,
    List<StagedFile> removed) {
  private static final String DIGEST = "manifest-digest";

  static IngestPlan of(Engine engine, IngestSettings settings, Optional<RunRecord> base) {
    IngestPlan plan = of(engine, settings, base, List.of());
    plan = base.flatMap(plan::upset).map(plan::afresh).orElse(plan);
    if (!settings.skipCorrupt() && !plan.skipped().isEmpty()) {
      throw new PunctumException(plan.skipped().get(0).reason());
    }
    plan.requireFrames(plan.assignment.pieces);
    return plan;
  }

  /** Returns the settings that a table must have been made with for this run to add to it. */
  static Map<String, String> settingsToContinue(IngestSettings settings, Optional<RunRecord> base) {
    return describe(settings, base.map(IngestPlan::digest).orElse(""));
  }

  /** Refuses to leave a table without any frames. */
  void requireFrames(List<MappedStack> pieces) {
    if (!pieces.isEmpty() || kept.isPresent()) {
      return;
    }
    if (!skipped().isEmpty()) {
      throw new PunctumException("No signal can be read. " + skipped().get(0).reason());
    }
    throw new PunctumException(
        assignment.notes.isEmpty()
            ? "The input holds no frames but those of the dark, the flat or the pixel mask."
            : "There is no whole signal to ingest yet. " + String.join(" ", assignment.notes));
  }

  /** Returns the corrupt files: those passed over for good that are still there, and new ones. */
  List<Skipped> skipped() {
    List<Skipped> skipped = new ArrayList<>();
    kept.stream()
        .flatMap(record -> record.skipped().stream())
        .filter(file -> inventory.earlier.contains(file.file().path()))
        .filter(file -> inventory.find(file.file().path()).isPresent())
        .forEach(skipped::add);
    inventory.corrupt.forEach(
        (path, reason) ->
            inventory.find(path).ifPresent(file -> skipped.add(new Skipped(input(file), reason))));
    return skipped;
  }

  /** Returns what to record once the frames are written. */
  Provenance provenance() {
    Set<Input> inputs = new LinkedHashSet<>(inputs(kept));
    inventory.seen().values().stream()
        .filter(file -> !assignment.waiting.contains(file.path()))
        .filter(file -> !inventory.retried.contains(file.path()))
        .forEach(file -> inputs.add(input(file)));
    return new Provenance(
        describe(inventory.settings, assignment.digest),
        List.copyOf(inputs),
        skipped(),
        List.of(),
        Map.of());
  }

  private static IngestPlan of(
      Engine engine, IngestSettings settings, Optional<RunRecord> kept, List<StagedFile> removed) {
    Set<String> paths = inputs(kept).stream().map(Input::path).collect(Collectors.toSet());
    InputFiles inventory = new InputFiles(engine, settings, paths);
    return new IngestPlan(inventory, settings.grouping().assign(inventory), kept, removed);
  }

  /** Returns why the earlier frames cannot stay, if they cannot. */
  private Optional<String> upset(RunRecord base) {
    return Optional.ofNullable(assignment.upset)
        .or(() -> changedFile(base))
        .or(
            () ->
                Optional.of("the manifest's earlier rows have changed")
                    .filter(why -> !digest(base).equals(assignment.earlierDigest)));
  }

  private Optional<String> changedFile(RunRecord base) {
    Stream<String> changed =
        base.inputs().stream()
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
            .filter(path -> !inventory.earlier.contains(path));
    return Stream.concat(changed, newCalibration)
        .findFirst()
        .map(path -> show(path) + " has changed");
  }

  private IngestPlan afresh(String why) {
    RunRecord base = kept.orElseThrow();
    IngestPlan plan = of(inventory.engine, inventory.settings, Optional.empty(), base.files());
    Set<Input> frameless = base.skipped().stream().map(Skipped::file).collect(Collectors.toSet());
    for (Input input : base.inputs()) {
      if (!plan.inventory.seen().containsKey(input.path()) && !frameless.contains(input)) {
        throw new PunctumException(
            "All files must be ingested again, because %s, but %s is no longer among them. Put it back,"
                    .formatted(why, show(input.path()))
                + " or do without its frames by using --overwrite.");
      }
    }
    plan.assignment.notes.add("All files are ingested again, because " + why + ".");
    return plan;
  }

  private static Map<String, String> describe(IngestSettings settings, String digest) {
    Map<String, String> described = settings.describe();
    if (!digest.isEmpty()) {
      described.put(DIGEST, digest);
    }
    return described;
  }

  private static String digest(RunRecord record) {
    return record.settings().getOrDefault(DIGEST, "");
  }

  private static List<Input> inputs(Optional<RunRecord> record) {
    return record.map(RunRecord::inputs).orElse(List.of());
  }

  private static Input input(TableFile file) {
    return new Input(file.path(), file.length(), file.modified());
  }

  private static String show(String path) {
    return PathNames.show(new Path(path));
  }
}
