package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;

/**
 * Applies a {@link PixelResponse} strip by strip, for one thread. It first copies the strip's darks
 * and factors to the start of buffers, because JDK 17 vectorises a loop only if all its arrays
 * share one index.
 */
public final class Corrector {
  private static final float[] ZEROS = new float[FrameStack.STRIP];

  private final PixelResponse response;
  private final Samples darks;
  private final Samples factors;
  private long lost;

  Corrector(PixelResponse response) {
    this.response = response;
    darks = response.dark().precision().allocate(FrameStack.STRIP);
    factors = response.dark().precision().allocate(FrameStack.STRIP);
  }

  /** Returns how many of the values so far were lost. */
  public long lostValues() {
    return lost;
  }

  /** Turns a strip's values into (value − dark) × factor × scale, and returns how many are lost. */
  int correct(Region strip, double scale, Samples values) {
    long before = lost;
    response.copy(strip, darks, factors);
    int count = (int) strip.pixels();
    if (values instanceof Samples.Floats floats) {
      lost += correct(floats.array(), floats(darks), floats(factors), (float) scale, count);
    } else {
      for (int i = 0; i < count; i++) {
        values.set(i, (values.get(i) - darks.get(i)) * factors.get(i) * scale);
        lost += Double.isNaN(values.get(i)) ? 1 : 0;
      }
    }
    return (int) (lost - before);
  }

  private static int correct(
      float[] values, float[] darks, float[] factors, float scale, int count) {
    // A test for NaN would keep this loop scalar, so it leaves marks: zero for each finite value.
    float[] marks = darks;
    for (int i = 0; i < count; i++) {
      float value = (values[i] - darks[i]) * factors[i] * scale;
      values[i] = value;
      marks[i] = Math.abs(value * 0);
    }
    return countLost(values, marks, count);
  }

  private static int countLost(float[] values, float[] marks, int count) {
    int lost = 0;
    int at = 0;
    for (int finite; (finite = Arrays.mismatch(marks, at, count, ZEROS, at, count)) >= 0; ) {
      for (at += finite; at < count && marks[at] != 0; at++) {
        lost += Float.isNaN(values[at]) ? 1 : 0;
      }
    }
    return lost;
  }

  private static float[] floats(Samples samples) {
    return ((Samples.Floats) samples).array();
  }
}
