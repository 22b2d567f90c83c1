package org.punctum.core.block;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.FloatScan;
import org.punctum.core.signal.Samples;

/**
 * Solves phase steps in floats, for any number of them. There z = Q21/r is a weighted sum of the
 * values. The weights add up to zero, so the first value is subtracted from the others before they
 * are weighted. Rounding errors then scale with the fringes, and not with the background.
 */
final class FloatPhaseSteps {
  private static final int CAPACITY = 1024;

  private final float[] first = new float[CAPACITY];
  private final float[] values = new float[CAPACITY];
  private final float[] re = new float[CAPACITY];
  private final float[] im = new float[CAPACITY];
  private final FloatScan scan = new FloatScan(CAPACITY);

  /**
   * With an unknown reference the model is linear, so this is the Gaussian likelihood's answer too.
   */
  static boolean suits(BlockModel model, double level, List<Samples> frames) {
    NoiseModel assumed = model.assumed();
    return model.lifting().masks().stepped()
        && (assumed == null
            || (assumed.slope() == 0 && model.unknowns() == BlockModel.Unknowns.PRODUCT))
        && frames.get(0) instanceof Samples.Floats
        && Math.max(level, model.anchor()) < 1e30
        && Math.min(level, model.anchor()) > 1e-30;
  }

  /** Tells {@code nonFinite} of each block whose entry is not finite. */
  void solve(
      BlockModel model, List<Samples> frames, ComplexSamples entries, IntConsumer nonFinite) {
    double[] reWeights = model.lifting().dual(Lifting.RE);
    double[] imWeights = model.lifting().dual(Lifting.IM);
    double scale = 1 / model.anchor();
    int blocks = frames.get(0).length();
    for (int from = 0; from < blocks; from += CAPACITY) {
      int size = Math.min(CAPACITY, blocks - from);
      frames.get(0).copyTo(from, Samples.of(first), 0, size);
      Arrays.fill(re, 0);
      Arrays.fill(im, 0);
      for (int m = 1; m < frames.size(); m++) {
        frames.get(m).copyTo(from, Samples.of(values), 0, size);
        add((float) (reWeights[m] * scale), (float) (imWeights[m] * scale), size);
      }
      Samples.of(re).copyTo(0, entries.re(), from, size);
      Samples.of(im).copyTo(0, entries.im(), from, size);
      for (int i = scan.first(sumOfParts(size), size); i >= 0; i = scan.next(i + 1)) {
        nonFinite.accept(from + i);
      }
    }
  }

  private void add(float reWeight, float imWeight, int size) {
    for (int i = 0; i < size; i++) {
      float difference = values[i] - first[i];
      re[i] += reWeight * difference;
      im[i] += imWeight * difference;
    }
  }

  private float[] sumOfParts(int size) {
    for (int i = 0; i < size; i++) {
      values[i] = re[i] + im[i];
    }
    return values;
  }
}
