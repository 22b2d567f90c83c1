package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.text.Plural;

/** What a frame shows, in the order of the codes of NeXus's {@code image_key}. */
public enum ImageKey {
  SAMPLE,
  FLAT,
  DARK,
  INVALID;

  /** Returns each frame's key, if the file gives any other than that of the sample. */
  public static Optional<ImageKey[]> of(FrameStack stack) {
    Optional<Recording> field = stack.recording().metadata().imageKeys();
    if (field.isEmpty()) {
      return Optional.empty();
    }
    StoredArray codes = field.get().array();
    long count = Box.volume(codes.shape());
    OptionalLong sharing = stack.framesPerValue(count);
    if (sharing.isEmpty()) {
      throw new PunctumException(
          "%s has %s, but its image_key has %s. Without one for each, darks and flats cannot be told from the sample."
              .formatted(
                  stack.name(), Plural.of(stack.frameCount(), "frame"), Plural.of(count, "value")));
    }
    ImageKey[] keys = new ImageKey[Math.toIntExact(stack.frameCount())];
    Arrays.setAll(keys, frame -> ofCode(codes.valueAt(frame / sharing.getAsLong())));
    return Optional.of(keys).filter(all -> Arrays.stream(all).anyMatch(key -> key != SAMPLE));
  }

  private static ImageKey ofCode(double code) {
    return code == 0 ? SAMPLE : code == 1 ? FLAT : code == 2 ? DARK : INVALID;
  }
}
