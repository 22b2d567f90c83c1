package org.punctum.job.ingest;

import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.text.Plural;

/** How frames are grouped into signals. */
public abstract sealed class Grouping permits ByOrder, ByPattern, ByManifest {
  /** Groups the frames of each stack, and of each series of single images, as they come. */
  public static Grouping byOrder(FrameOrder order, Slice frames) {
    return new ByOrder(order, frames);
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

  abstract Assignment assign(Inventory inventory);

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
}
