package org.punctum.job.ingest;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;

/**
 * Groups all files again when something that an earlier run has read is no longer as it was. A
 * result then keeps the signals of files that have gone. A table would lose their frames, so it is
 * refused.
 */
final class Regrouping {
  private final IngestPlan ofNewFiles;
  private final InputFiles input;
  private final Provenance base;
  private final Set<String> calibration;

  /** The recorded files that are still part of the input. */
  private final Set<String> present;

  Regrouping(IngestPlan ofNewFiles, Provenance base) {
    this.ofNewFiles = ofNewFiles;
    this.base = base;
    input = ofNewFiles.input();
    calibration =
        input.calibration.arrays().stream().map(ArrayName::path).collect(Collectors.toSet());
    present = new HashSet<>(input.seen().keySet());
    for (Input before : base.inputs()) {
      if (!before.links().isEmpty() && present.contains(before.path())) {
        before.links().stream().filter(link -> input.find(link).isPresent()).forEach(present::add);
      }
    }
  }

  /**
   * Returns the plan for all files, or the given one if the earlier frames can stay as they are.
   */
  IngestPlan ifNeeded() {
    Set<String> unreadable = unreadable();
    List<String> changed =
        base.inputs().stream()
            .filter(
                before ->
                    hasChanged(before)
                        && !(unreadable.contains(before.path()) && !before.settled()))
            .map(Input::path)
            .toList();
    Optional<String> reason = reason(changed, unreadable);
    if (reason.isEmpty()) {
      return ofNewFiles;
    }
    return input.purpose.keepsFrames()
        ? ofTable(reason.get(), changed)
        : ofResult(reason.get(), unreadable);
  }

  private Optional<String> reason(List<String> changed, Set<String> unreadable) {
    Grouping.Assignment assignment = ofNewFiles.assignment();
    return Optional.ofNullable(assignment.regroupReason)
        .or(
            () ->
                Optional.of("--" + MaskAxis.OPTION + " is new")
                    .filter(why -> ofNewFiles.settings().containsKey(MaskAxis.OPTION))
                    .filter(why -> !base.settings().containsKey(MaskAxis.OPTION)))
        .or(() -> changed.stream().findFirst().map(path -> show(path) + " has changed"))
        .or(
            () ->
                calibration.stream()
                    .filter(path -> !input.earlier.contains(path))
                    .findFirst()
                    .map(path -> show(path) + " has changed"))
        .or(
            () ->
                Optional.of("the manifest's earlier rows have changed")
                    .filter(why -> !IngestPlan.digest(base).equals(assignment.earlierDigest)))
        .or(
            () ->
                base.inputs().stream()
                    .filter(before -> !before.settled() && !unreadable.contains(before.path()))
                    .findFirst()
                    .map(before -> show(before.path()) + " is back, or was not finished"));
  }

  private boolean hasChanged(Input before) {
    // Format 1 does not say which files a listed one links to, so all are looked for.
    return input.find(before.path()).filter(input.history::hasChanged).isPresent();
  }

  /** Returns the files that have gone, with the masters and data files that need them. */
  private Set<String> unreadable() {
    Set<String> unreadable = new HashSet<>();
    for (Input before : base.inputs()) {
      if (!present.contains(before.path()) || !present.containsAll(before.links())) {
        unreadable.add(before.path());
        unreadable.addAll(before.links());
      }
    }
    unreadable.removeAll(calibration);
    return unreadable;
  }

  private IngestPlan ofResult(String why, Set<String> unreadable) {
    IngestPlan plan = regrouped(unreadable);
    List<String> gone =
        unreadable.stream().filter(path -> !plan.input().isLinked(path)).sorted().toList();
    plan.assignment().notes.add("All files are grouped again, because " + why + ".");
    if (!gone.isEmpty()) {
      plan.assignment()
          .notes
          .add(
              "The signals of %s that cannot be read again, such as %s, keep their earlier results."
                  .formatted(Plural.of(gone.size(), "file"), show(gone.get(0))));
    }
    return plan;
  }

  private IngestPlan ofTable(String why, List<String> changed) {
    IngestPlan plan = regrouped(Set.of());
    Set<String> frameless =
        base.skipped().stream().map(file -> file.file().path()).collect(Collectors.toSet());
    for (Input before : base.inputs()) {
      if (plan.input().seen().containsKey(before.path()) || frameless.contains(before.path())) {
        continue;
      }
      if (reason(List.of(), Set.of()).isEmpty() && changed.stream().allMatch(this::mayBeRestored)) {
        ofNewFiles
            .assignment()
            .notes
            .add(
                "%s has a new time, and no checksum to compare. Earlier frames stay as they are, since %s is gone."
                    .formatted(show(changed.get(0)), show(before.path())));
        return ofNewFiles;
      }
      throw new PunctumException(
          "All files must be ingested again, because %s, but %s is no longer among them. Put it back,"
                  .formatted(why, show(before.path()))
              + " or do without its frames by using --overwrite.");
    }
    plan.assignment().notes.add("All files are ingested again, because " + why + ".");
    return plan;
  }

  /**
   * Tells whether this is a calibration file of format 1, of which only the time is known to
   * differ.
   */
  private boolean mayBeRestored(String path) {
    Input before = input.history.recorded(path).orElseThrow();
    TableFile now = input.find(path).orElseThrow();
    return calibration.contains(path)
        && before.checksum().isEmpty()
        && before.length() == now.length();
  }

  private IngestPlan regrouped(Set<String> gone) {
    InputFiles all =
        new InputFiles(
            input.engine, input.settings, input.purpose, input.history, input.names, gone, gone);
    return new IngestPlan(all, input.settings.grouping().assign(all), Optional.of(base), true);
  }

  private static String show(String path) {
    return PathNames.show(new Path(path));
  }
}
