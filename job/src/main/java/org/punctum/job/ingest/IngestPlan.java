package org.punctum.job.ingest;

import java.util.LinkedHashMap;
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
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.store.Provenance.Skipped;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;

/**
 * The frames that a run would read, decided from the headers. An incremental run reads the new
 * files. If anything that was read before has changed, it groups all files again, unless some of
 * them are gone.
 *
 * @param kept what earlier runs have read, if the new frames are added to that
 */
record IngestPlan(InputFiles input, Grouping.Assignment assignment, Optional<Provenance> kept) {
  private static final String DIGEST = "manifest-digest";

  /** What the frames are read for. */
  enum Purpose {
    PREVIEW,
    INGEST,
    RECONSTRUCT
  }

  static IngestPlan of(
      Engine engine, IngestSettings settings, Purpose purpose, Optional<Provenance> base) {
    IngestPlan plan = assign(engine, settings, purpose, base);
    plan = base.flatMap(plan::regroupReason).map(plan::regrouped).orElse(plan);
    if (!settings.skipCorrupt() && !plan.skipped().isEmpty()) {
      throw new PunctumException(plan.skipped().get(0).reason());
    }
    plan.requireFrames();
    return plan;
  }

  /** Returns the settings that an output must have been made with, for this run to add to it. */
  static Map<String, String> settingsToContinue(
      IngestSettings settings, Optional<Provenance> base) {
    return describe(settings, base.map(IngestPlan::digest).orElse(""));
  }

  /** Returns the stacks to read, without those that have proved corrupt. */
  List<MappedStack> stacks() {
    return assignment.stacks.stream()
        .filter(mapped -> !input.corrupt.containsKey(mapped.stack().path()))
        .toList();
  }

  /** Refuses to make an output without any frames. */
  void requireFrames() {
    if (!stacks().isEmpty() || kept.isPresent()) {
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

  /** Returns the corrupt files: those of earlier runs that are still there, and new ones. */
  List<Skipped> skipped() {
    Map<String, Skipped> skipped = new LinkedHashMap<>();
    kept.stream()
        .flatMap(earlier -> earlier.skipped().stream())
        .filter(file -> input.earlier.contains(file.file().path()))
        .filter(file -> input.find(file.file().path()).isPresent())
        .forEach(file -> skipped.put(file.file().path(), file));
    input.corrupt.forEach(
        (path, reason) ->
            input
                .find(path)
                .ifPresent(file -> skipped.put(path, new Skipped(Input.of(file), reason))));
    return List.copyOf(skipped.values());
  }

  /** Returns what to record once the frames have been read. */
  Provenance provenance() {
    Set<Input> inputs = new LinkedHashSet<>(inputs(kept));
    input.seen().values().stream()
        .filter(file -> !assignment.waiting.contains(file.path()))
        .filter(file -> !input.retried.contains(file.path()))
        .forEach(file -> inputs.add(Input.of(file)));
    return new Provenance(
        describe(input.settings, assignment.digest),
        List.copyOf(inputs),
        skipped(),
        List.of(),
        Map.of());
  }

  private static IngestPlan assign(
      Engine engine, IngestSettings settings, Purpose purpose, Optional<Provenance> kept) {
    Set<String> paths = inputs(kept).stream().map(Input::path).collect(Collectors.toSet());
    InputFiles input = new InputFiles(engine, settings, purpose, paths);
    return new IngestPlan(input, settings.grouping().assign(input), kept);
  }

  /** Returns why the earlier frames cannot stay as they are, if they cannot. */
  private Optional<String> regroupReason(Provenance base) {
    return Optional.ofNullable(assignment.regroupReason)
        .or(() -> changedFile(base))
        .or(
            () ->
                Optional.of("the manifest's earlier rows have changed")
                    .filter(why -> !digest(base).equals(assignment.earlierDigest)));
  }

  private Optional<String> changedFile(Provenance base) {
    Stream<String> changed =
        base.inputs().stream()
            .filter(
                before ->
                    input
                        .find(before.path())
                        .filter(now -> !Input.of(now).equals(before))
                        .isPresent())
            .map(Input::path);
    Stream<String> newCalibration =
        input.calibration.arrays().stream()
            .map(ArrayName::path)
            .filter(path -> !input.earlier.contains(path));
    return Stream.concat(changed, newCalibration)
        .findFirst()
        .map(path -> show(path) + " has changed");
  }

  private IngestPlan regrouped(String why) {
    Provenance base = kept.orElseThrow();
    IngestPlan plan = assign(input.engine, input.settings, input.purpose, Optional.empty());
    Set<Input> frameless = base.skipped().stream().map(Skipped::file).collect(Collectors.toSet());
    for (Input before : base.inputs()) {
      if (!plan.input.seen().containsKey(before.path()) && !frameless.contains(before)) {
        throw new PunctumException(
            "All files must be ingested again, because %s, but %s is no longer among them. Put it back,"
                    .formatted(why, show(before.path()))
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

  private static String digest(Provenance base) {
    return base.settings().getOrDefault(DIGEST, "");
  }

  private static List<Input> inputs(Optional<Provenance> base) {
    return base.map(Provenance::inputs).orElse(List.of());
  }

  private static String show(String path) {
    return PathNames.show(new Path(path));
  }
}
