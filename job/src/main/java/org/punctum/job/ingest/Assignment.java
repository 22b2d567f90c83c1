package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;

/** What a grouping decides about the new files of a run. */
final class Assignment {
  final List<Piece> pieces = new ArrayList<>();

  /** Files that are left for a later run. */
  final Set<String> waiting = new HashSet<>();

  final List<String> notes = new ArrayList<>();

  /** Why the frames of earlier runs must be grouped afresh, if they must. */
  @Nullable String upset;

  /** Stands for what was decided about the files taken in, where the settings alone do not. */
  String digest = "";

  /** Stands in the same way for what would now be decided about the earlier runs' files. */
  String earlierDigest = "";

  /** Refuses frames that make no whole signal or, in a patient run, lets their files wait. */
  void postpone(IngestSettings settings, Collection<String> files, String problem, String remedy) {
    if (!settings.patient()) {
      throw new PunctumException(problem + ". " + remedy);
    }
    waiting.addAll(files);
    notes.add(problem + ", and so must wait for a later run.");
  }

  static void requireSameShape(Stack first, Stack other) {
    if (!first.shape().equals(other.shape())) {
      throw new PunctumException(
          "%s is %s and %s is %s, but they would be masks of one signal. Check which files are given."
              .formatted(first.name(), first.shape(), other.name(), other.shape()));
    }
  }
}
