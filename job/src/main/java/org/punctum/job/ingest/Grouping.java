package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.text.Plural;

/** How frames are grouped into signals. */
public abstract sealed class Grouping permits ByOrder, ByPattern, ByManifest {
  /** Groups the frames of each stack, and of each series of single images, along an axis. */
  public static Grouping byOrder(FrameOrder order, @Nullable String maskAxis, Slice frames) {
    return new ByOrder(new MaskAxis(maskAxis, order), frames);
  }

  /** Reads each file's signal and mask from its path. */
  public static Grouping byPattern(String pattern, Slice frames) {
    return new ByPattern(new NamePattern(pattern), frames);
  }

  /** Takes each frame's signal and mask from a table. */
  public static Grouping byManifest(Path manifest) {
    return new ByManifest(manifest);
  }

  abstract Map<String, String> describe();

  /** Returns how many masks the input says that a signal has, if it does. */
  abstract OptionalInt declaredMasks(InputFiles input);

  abstract Assignment assign(InputFiles input);

  static Map<String, String> describe(String option, Object value, Slice frames) {
    return frames.equals(Slice.ALL)
        ? Map.of(option, value.toString())
        : Map.of(option, value.toString(), "frames", frames.toString());
  }

  /** Returns how many frames a selection takes of {@code size}, and refuses one that takes none. */
  static long selected(Slice frames, long size, String source) {
    if (frames.count(size) == 0) {
      throw new PunctumException(
          "--frames %s selects nothing of %s, which has %s."
              .formatted(frames, source, Plural.of(size, "frame")));
    }
    return frames.count(size);
  }

  /** What a grouping decides about the new files of a run. */
  static final class Assignment {
    final List<MappedStack> stacks = new ArrayList<>();

    /** Files that are left for a later run. */
    final Set<String> waiting = new HashSet<>();

    final List<String> notes = new ArrayList<>();

    final GroupingReport report = new GroupingReport();

    /** Why the frames of earlier runs must be grouped afresh, if they must. */
    @Nullable String regroupReason;

    /** A checksum of the grouping, where the settings alone do not determine it. */
    String digest = "";

    /** The same checksum, over the earlier runs' files only. */
    String earlierDigest = "";

    /**
     * Refuses frames that make no whole signal or, in an incremental run, lets their files wait.
     */
    void postpone(
        IngestSettings settings, Collection<String> files, String problem, String remedy) {
      if (!settings.mayWait()) {
        throw new PunctumException(problem + ". " + remedy);
      }
      waiting.addAll(files);
      notes.add(problem + ", and so must wait for a later run.");
    }

    void postponeUndivided(
        IngestSettings settings, Collection<String> files, String source, long frames) {
      postpone(
          settings,
          files,
          "%s has %s, which cannot be divided among %s"
              .formatted(source, Plural.of(frames, "frame"), Plural.of(settings.masks(), "mask")),
          "Check --masks, choose frames with --frames, --pattern or --manifest, and give any dark or"
              + " flat among them as --dark or --flat.");
    }

    static void requireSameShape(StackHeader first, StackHeader other) {
      if (!first.shape().equals(other.shape())) {
        throw new PunctumException(
            "%s is %s and %s is %s, but they would be masks of one signal. Check which files are given."
                .formatted(first.name(), first.shape(), other.name(), other.shape()));
      }
    }
  }
}
