package org.punctum.datasets.detector.correction;

import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;

/**
 * Applies a {@link PixelResponse} strip by strip, for one thread. It first copies the strip's darks
 * and factors to the start of buffers, because JDK 17 vectorises a loop only if all its arrays
 * share one index.
 */
public final class Corrector {

  private final PixelResponse response;
  private final Samples darks;
  private final Samples factors;

  Corrector(PixelResponse response) {
    this.response = response;
    darks = response.dark().precision().allocate(FrameStack.STRIP);
    factors = response.dark().precision().allocate(FrameStack.STRIP);
  }

  /** Turns a strip's values into (value − dark) × factor × scale. */
  void correct(Region strip, double scale, Samples values) {
    if (response.isIdeal() && scale == 1) {
      return;
    }
    response.copy(strip, darks, factors);
    int count = (int) strip.pixels();
    if (values instanceof Samples.Floats floats) {
      correct(floats.array(), floats(darks), floats(factors), (float) scale, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      values.set(i, (values.get(i) - darks.get(i)) * factors.get(i) * scale);
    }
  }

  private static void correct(
      float[] values, float[] darks, float[] factors, float scale, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = (values[i] - darks[i]) * factors[i] * scale;
    }
  }

  private static float[] floats(Samples samples) {
    return ((Samples.Floats) samples).array();
  }
}
