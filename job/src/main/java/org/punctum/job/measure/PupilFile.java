package org.punctum.job.measure;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.UsageException;
import org.punctum.core.measure.Pupil;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.text.PathNames;

/** Reads a pupil from an image in any detector format. A pixel that is not zero is inside. */
public final class PupilFile {
  /** The mask travels with every task. */
  private static final long MOST_PIXELS = 1 << 27;

  private PupilFile() {}

  public static Pupil read(Configuration conf, Path file) {
    try (FrameStack stack = FrameStack.open(conf, file, null)) {
      Shape shape = stack.frameShape();
      if (stack.frameCount() != 1 || shape.pixels() > MOST_PIXELS) {
        throw new UsageException(
            "--pupil %s must hold one image of at most 2^27 pixels, not %s of %s."
                .formatted(PathNames.show(file), stack.frameCount(), shape));
      }
      Region whole = Region.of(shape);
      boolean[] inside = new boolean[(int) shape.pixels()];
      boolean any = false;
      for (Region strip : whole.cut(FrameStack.STRIP)) {
        double[] values = new double[(int) strip.pixels()];
        stack.read(0, strip, values);
        int start = (int) whole.offsetOf(strip);
        for (int i = 0; i < values.length; i++) {
          inside[start + i] = Math.abs(values[i]) > 0;
          any |= inside[start + i];
        }
      }
      if (!any) {
        throw new UsageException(
            "--pupil "
                + PathNames.show(file)
                + " is zero everywhere. Mark the pixels to measure with other values.");
      }
      return Pupil.ofMask(shape, inside);
    }
  }
}
