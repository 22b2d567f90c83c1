package org.punctum.datasets.detector.correction;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.DetectorMetadata;

/**
 * The corrected frames of one file. Counts are converted to floats first, so that subtracting the
 * dark cannot wrap around.
 */
public final class CorrectedFrames {
  private final FrameStack stack;
  private final Region region;
  private final LinearFrames linear;
  private final Optional<EmbeddedMasks> ownMasks;
  private final ExposureCorrection.Divisor divisor;
  private final Samples values;

  /** Opens the frames, and checks what the corrections need of their file. */
  public CorrectedFrames(DetectorFile file, @Nullable String dataset, Corrections corrections) {
    stack = file.frames(file.recording(dataset, Role.FRAMES), corrections.layout());
    region = corrections.crop().in(stack.frameShape(), stack.name());
    linear = new LinearFrames(file, stack, corrections);
    ownMasks =
        !corrections.ignored().contains(Role.PIXEL_MASK)
            ? Optional.of(new EmbeddedMasks(file, stack, corrections.layout(), region))
            : Optional.empty();
    divisor = corrections.exposure().in(file, stack);
    values = stack.type().precision().allocate((int) Math.min(FrameStack.STRIP, region.pixels()));
  }

  public FrameStack stack() {
    return stack;
  }

  /** Returns what the user should know of how the file is read. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>(stack.recording().metadata().notes());
    if (ImageKey.of(stack).isPresent()) {
      notes.add(
          "has an image_key, so only the sample's frames are masks. Its darks and flats correct them, unless --dark or --flat is given.");
    }
    DetectorMetadata metadata = stack.recording().metadata();
    if (metadata.offset().isPresent() || metadata.scalingFactor().isPresent()) {
      notes.add(
          "has an offset or a scaling factor, which is applied. A --dark must be in the units that result.");
    }
    return notes;
  }

  /** Returns the part of each frame that is kept. */
  public Region region() {
    return region;
  }

  /** Returns what a frame, taken through a mask that counts from 1, is to be divided by. */
  public double exposure(long frame, int mask) {
    return divisor.of(frame, mask);
  }

  /**
   * Returns the corrected values of a strip of the region. They are at the start of an array that
   * the next call overwrites.
   */
  public Samples read(long frame, Region strip, double exposure, Corrector corrector) {
    linear.read(frame, strip, values);
    ownMasks.ifPresent(masks -> masks.of(frame).markLost(strip, values));
    corrector.correct(strip, 1 / exposure, values);
    return values;
  }
}
