package org.punctum.datasets.detector.correction;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.ArrayFile.Role;

/** The frames of one file as intensities. Counts are doubles from the start, so nothing wraps. */
public final class CorrectedFrames {
  private final FrameStack stack;
  private final Region region;
  private final ValidValues valid;
  private final Optional<OwnMasks> ownMasks;
  private final Exposure.Divisor divisor;
  private final double[] values;

  /** Opens the frames, and checks what the corrections need of their file. */
  public CorrectedFrames(DetectorFile file, @Nullable String dataset, Corrections corrections) {
    stack = file.frames(file.recording(dataset, Role.FRAMES), corrections.layout());
    region = corrections.crop().in(stack.frameShape(), stack.name());
    valid = new ValidValues(stack.recording(), corrections.validity());
    ownMasks =
        corrections.ownMask()
            ? Optional.of(new OwnMasks(file, stack, corrections.layout(), region))
            : Optional.empty();
    divisor = corrections.exposure().in(file, stack);
    values = new double[(int) Math.min(FrameStack.STRIP, region.pixels())];
  }

  public FrameStack stack() {
    return stack;
  }

  /** Returns the part of each frame that is kept. */
  public Region region() {
    return region;
  }

  /** Returns what a frame, taken through a mask that counts from 1, is to be divided by. */
  public double exposure(long frame, int mask) {
    return divisor.of(frame, mask);
  }

  /** Corrects a band of the region into the start of {@code out}, and counts its lost values. */
  public int read(
      long frame, Region band, double exposure, Optional<Response> response, Samples out) {
    int lost = 0;
    for (Region strip : band.cut(FrameStack.STRIP)) {
      int count = (int) strip.pixels();
      stack.read(frame, strip, values);
      valid.markLost(values, count);
      ownMasks.ifPresent(masks -> masks.of(frame).markLost(strip, values));
      if (response.isPresent()) {
        response.get().correct(strip, exposure, values);
      } else if (exposure != 1) {
        for (int i = 0; i < count; i++) {
          values[i] /= exposure;
        }
      }
      lost += store(count, out, (int) band.offsetOf(strip));
    }
    return lost;
  }

  private int store(int count, Samples out, int offset) {
    int lost = 0;
    for (int i = 0; i < count; i++) {
      out.set(offset + i, values[i]);
      if (Double.isNaN(values[i])) {
        lost++;
      }
    }
    return lost;
  }
}
