package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.FlatSwing;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.store.Provenance.Skipped;
import org.punctum.datasets.text.Plural;
import org.punctum.job.engine.Engine;
import org.punctum.job.source.InputHistory;

/**
 * The frames that a run would read, decided from the headers. An incremental run reads the new
 * files. If anything that was read before has changed, it groups all files again; see {@link
 * Regrouping}.
 *
 * @param base what earlier runs have read
 * @param regrouped whether those files are read again, as far as they are there
 */
record IngestPlan(
    InputFiles input,
    Grouping.Assignment assignment,
    Optional<Provenance> base,
    boolean regrouped) {
  private static final String DIGEST = "manifest-digest";

  /** What the frames are read for. */
  enum Purpose {
    PREVIEW_INGEST,
    PREVIEW_RECONSTRUCT,
    INGEST,
    RECONSTRUCT;

    boolean previews() {
      return this == PREVIEW_INGEST || this == PREVIEW_RECONSTRUCT;
    }

    /** Tells whether the output holds the frames themselves, as a table does and a result not. */
    boolean keepsFrames() {
      return this == PREVIEW_INGEST || this == INGEST;
    }
  }

  static IngestPlan of(
      Engine engine,
      IngestSettings given,
      Purpose purpose,
      Path output,
      Optional<Provenance> base) {
    InputHistory history = new InputHistory(engine, base.map(Provenance::inputs).orElse(List.of()));
    GivenNames names =
        new GivenNames(engine.hadoop(), output, base.map(Provenance::names).orElse(Map.of()));
    Set<String> earlier = history.recorded().stream().map(Input::path).collect(Collectors.toSet());
    IngestSettings settings = withRecordedMasks(given, base);
    boolean assumed = false;
    if (settings.masksAssumed()) {
      InputFiles all =
          new InputFiles(engine, settings, purpose, history, names, Set.of(), Set.of());
      OptionalInt declared = settings.grouping().declaredMasks(all);
      assumed = declared.isEmpty();
      settings = settings.withMasks(declared.orElse(settings.masks()));
    }
    InputFiles input = new InputFiles(engine, settings, purpose, history, names, earlier, Set.of());
    IngestPlan plan = new IngestPlan(input, settings.grouping().assign(input), base, false);
    if (base.isPresent()) {
      plan = new Regrouping(plan, base.get()).ifNeeded();
    }
    if (!settings.skipCorrupt() && !plan.skipped().isEmpty()) {
      throw new PunctumException(plan.skipped().get(0).reason());
    }
    plan.requireFrames();
    if (!plan.stacks().isEmpty()) {
      plan.checkFlats(base.isPresent());
    }
    if (assumed && !plan.stacks().isEmpty()) {
      plan.assignment.notes.add(
          "Note: taking every four frames as one signal. Use --masks for another number.");
    }
    return plan;
  }

  /** An output that was begun with stepped flats may go on with them. */
  private void checkFlats(boolean begun) {
    FlatSwing swing = input.calibration.swingOfFlats(input.engine.hadoop(), input.settings.masks());
    if (!swing.isLarge()) {
      return;
    }
    String advice =
        ("The frames of --flat %s differ as a phase-stepped series does, and --flat would only"
                + " average them. To divide by a reference scan, reconstruct both scans with --mean"
                + " and use punctum measure --reference.")
            .formatted(input.settings.calibration().get(Role.FLAT));
    if (swing.showsFringes() && !begun) {
      throw new PunctumException(advice + " To use their average as a flat, give it as one frame.");
    }
    assignment.notes.add("Note: " + advice);
  }

  /** Returns the settings that an output must have been made with, for this run to add to it. */
  static Map<String, String> settingsToContinue(
      IngestSettings settings, Optional<Provenance> base) {
    Map<String, String> described =
        describe(withRecordedMasks(settings, base), base.map(IngestPlan::digest).orElse(""));
    // A file that needs the option may come late. The earlier ones were grouped without it.
    if (base.isPresent() && !base.get().settings().containsKey(MaskAxis.OPTION)) {
      described.remove(MaskAxis.OPTION);
    }
    return described;
  }

  private static IngestSettings withRecordedMasks(
      IngestSettings settings, Optional<Provenance> base) {
    return base.filter(earlier -> settings.masksAssumed())
        .map(earlier -> earlier.settings().get("masks"))
        .map(masks -> settings.withMasks(Integer.parseInt(masks)))
        .orElse(settings);
  }

  /** Returns what the user should know: how frames were grouped and read, and what was left out. */
  List<String> notes() {
    List<String> notes =
        new ArrayList<>(assignment.report.lines(input.settings.masks(), input.purpose.previews()));
    Map<String, List<StackHeader>> noted = new LinkedHashMap<>();
    for (MappedStack mapped : assignment.stacks) {
      StackHeader stack = mapped.stack();
      stack
          .notes()
          .forEach(note -> noted.computeIfAbsent(note, key -> new ArrayList<>()).add(stack));
    }
    noted.forEach(
        (note, stacks) ->
            notes.add(
                "%s%s %s"
                    .formatted(
                        stacks.get(0).name(),
                        stacks.size() > 1
                            ? ", like " + Plural.of(stacks.size() - 1, "other file") + ","
                            : "",
                        note)));
    notes.addAll(assignment.notes);
    return notes;
  }

  /** Returns what earlier runs have read, if the new frames are added to that. */
  Optional<Provenance> kept() {
    return base.filter(earlier -> !regrouped || !input.purpose.keepsFrames());
  }

  /** Tells whether there is anything to read or to record. */
  boolean hasChanges() {
    return !stacks().isEmpty() || regrouped || input.history.wasTouched();
  }

  /** Returns the stacks to read, without those that have proved corrupt. */
  List<MappedStack> stacks() {
    return assignment.stacks.stream()
        .filter(mapped -> !input.corrupt.containsKey(mapped.stack().path()))
        .toList();
  }

  /** Refuses to make an output without any frames. */
  void requireFrames() {
    if (!stacks().isEmpty() || kept().isPresent()) {
      return;
    }
    if (!skipped().isEmpty()) {
      throw new PunctumException("No signal can be read. " + skipped().get(0).reason());
    }
    throw new PunctumException(
        notes().isEmpty()
            ? "The input holds no frames but those of the dark, the flat or the pixel mask."
            : "There is no whole signal to ingest yet. " + String.join(" ", notes()));
  }

  /** Returns the corrupt files: those of earlier runs that are still there, and new ones. */
  List<Skipped> skipped() {
    Map<String, Skipped> skipped = new LinkedHashMap<>();
    kept().stream()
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

  Map<String, String> settings() {
    return describe(input.settings, assignment.digest);
  }

  /**
   * Returns what to record once the frames have been read.
   *
   * @param all false if only some of them have
   */
  Provenance provenance(boolean all) {
    InputHistory history = input.history;
    Set<String> calibration =
        input.calibration.arrays().stream().map(ArrayName::path).collect(Collectors.toSet());
    List<TableFile> read =
        input.seen().values().stream()
            .filter(file -> isUsed(file.path()))
            .filter(file -> !input.earlier.contains(file.path()) || input.isLinked(file.path()))
            .toList();
    List<TableFile> summed = new ArrayList<>(read);
    calibration.forEach(path -> input.find(path).ifPresent(summed::add));
    history.takeChecksums(
        summed, file -> input.settings.mayWait() || calibration.contains(file.path()));

    Map<String, Input> inputs = new LinkedHashMap<>();
    if (kept().isPresent()) {
      history.recorded().forEach(before -> inputs.put(before.path(), carriedOver(before)));
    }
    for (TableFile file : read) {
      inputs.put(file.path(), history.describe(file).withSettled(all));
    }
    for (MappedStack mapped : assignment.stacks) {
      inputs.computeIfPresent(
          mapped.stack().path(), (path, file) -> file.withLinks(mapped.stack().linkedFiles()));
    }
    return new Provenance(
        settings(), List.copyOf(inputs.values()), input.names.byPath(), skipped(), List.of());
  }

  private boolean isUsed(String path) {
    return !assignment.waiting.contains(path) && !input.retried.contains(path);
  }

  /** Returns what to record of an earlier file, unless this run has read it again. */
  private Input carriedOver(Input before) {
    TableFile now = input.seen().get(before.path());
    if (now != null && !regrouped) {
      return input.history.describe(now);
    }
    return input.purpose.keepsFrames() ? before : before.withSettled(false);
  }

  private static Map<String, String> describe(IngestSettings settings, String digest) {
    Map<String, String> described = settings.describe();
    if (!digest.isEmpty()) {
      described.put(DIGEST, digest);
    }
    return described;
  }

  static String digest(Provenance base) {
    return base.settings().getOrDefault(DIGEST, "");
  }
}
