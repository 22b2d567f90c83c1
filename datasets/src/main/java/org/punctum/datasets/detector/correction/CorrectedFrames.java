package org.punctum.datasets.detector.correction;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Screen;

/** The frames of one file as intensities. Counts become floats first, so nothing wraps. */
public final class CorrectedFrames {
  private final FrameStack stack;
  private final Region region;
  private final Screen valid;
  private final Optional<OwnMasks> ownMasks;
  private final Exposure.Divisor divisor;
  private final Samples values;

  /** Opens the frames, and checks what the corrections need of their file. */
  public CorrectedFrames(DetectorFile file, @Nullable String dataset, Corrections corrections) {
    stack = file.frames(file.recording(dataset, Role.FRAMES), corrections.layout());
    region = corrections.crop().in(stack.frameShape(), stack.name());
    valid = new ValidValues(stack.recording(), corrections.validity()).screen();
    ownMasks =
        corrections.ownMask()
            ? Optional.of(new OwnMasks(file, stack, corrections.layout(), region))
            : Optional.empty();
    divisor = corrections.exposure().in(file, stack);
    values = stack.type().precision().allocate((int) Math.min(FrameStack.STRIP, region.pixels()));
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
  public int read(long frame, Region band, double exposure, Response response, Samples out) {
    int lost = 0;
    for (Region strip : band.cut(FrameStack.STRIP)) {
      stack.read(frame, strip, valid, values);
      ownMasks.ifPresent(masks -> masks.of(frame).markLost(strip, values));
      int width = (int) strip.width();
      for (int row = 0; row < strip.height(); row++) {
        int pixel = response.indexOf(strip.top() + row, strip.left());
        int to = (int) band.offsetOf(strip) + row * width;
        lost += response.correct(values, row * width, width, pixel, 1 / exposure, out, to);
      }
    }
    return lost;
  }
}
