package org.punctum.core.block;

import java.util.List;
import java.util.function.IntConsumer;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.FloatScan;
import org.punctum.core.signal.Samples;

/**
 * {@link TopEigenvector} for four masks in floats, which is the default job. JDK 17 does not
 * vectorise conversions from float to double, so this second version takes under half the time.
 */
final class FloatEigenvector {
  private static final int CAPACITY = 512;

  /** Keeps Q21 = 0 from dividing by zero. Q is scaled to about 1. */
  private static final float TINY = 1e-36f;

  private final float[][] values = new float[4][CAPACITY];
  private final float[] half = new float[CAPACITY];
  private final float[] middle = new float[CAPACITY];
  private final float[] re = new float[CAPACITY];
  private final float[] im = new float[CAPACITY];
  private final float[] gap = new float[CAPACITY];
  private final float[] scale = new float[CAPACITY];
  private final FloatScan scan = new FloatScan(CAPACITY);

  static boolean suits(BlockModel model, double level, List<Samples> masks) {
    return model.assumed() == null
        && !model.lifting().masks().stepped()
        && masks.size() == 4
        && masks.get(0) instanceof Samples.Floats
        && level > 1e-30
        && level < 1e30;
  }

  /** Tells {@code nonFinite} of each block whose entry is not finite. */
  void solve(
      Lifting lifting,
      double level,
      List<Samples> masks,
      ComplexSamples entries,
      IntConsumer nonFinite) {
    float[][] weights = weights(lifting, level);
    int blocks = masks.get(0).length();
    for (int from = 0; from < blocks; from += CAPACITY) {
      int size = Math.min(CAPACITY, blocks - from);
      for (int m = 0; m < 4; m++) {
        masks.get(m).copyTo(from, Samples.of(values[m]), 0, size);
      }
      combine(weights[0], half, size);
      combine(weights[1], middle, size);
      combine(weights[2], re, size);
      combine(weights[3], im, size);
      findGap(size);
      findRatio(size);
      findScale((float) Math.sqrt(level), size);
      applyScale(size);
      Samples.of(re).copyTo(0, entries.re(), from, size);
      Samples.of(im).copyTo(0, entries.im(), from, size);
      for (int i = scan.first(scale, size); i >= 0; i = scan.next(i + 1)) {
        nonFinite.accept(from + i);
      }
    }
  }

  /** The weights of (Q11 − Q22)/2, (Q11 + Q22)/2, Re Q21 and Im Q21, over the level. */
  private static float[][] weights(Lifting lifting, double level) {
    float[][] weights = new float[4][4];
    for (int m = 0; m < 4; m++) {
      double q11 = lifting.dual(Lifting.Q11)[m];
      double q22 = lifting.dual(Lifting.Q22)[m];
      weights[0][m] = (float) ((q11 - q22) / 2 / level);
      weights[1][m] = (float) ((q11 + q22) / 2 / level);
      weights[2][m] = (float) (lifting.dual(Lifting.RE)[m] / level);
      weights[3][m] = (float) (lifting.dual(Lifting.IM)[m] / level);
    }
    return weights;
  }

  private void combine(float[] weights, float[] into, int size) {
    float[] a = values[0];
    float[] b = values[1];
    float[] c = values[2];
    float[] d = values[3];
    float wa = weights[0];
    float wb = weights[1];
    float wc = weights[2];
    float wd = weights[3];
    for (int i = 0; i < size; i++) {
      into[i] = wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
    }
  }

  /** Leaves |Q21|² in {@code scale}. */
  private void findGap(int size) {
    for (int i = 0; i < size; i++) {
      float cross = re[i] * re[i] + im[i] * im[i] + TINY;
      gap[i] = (float) Math.sqrt(half[i] * half[i] + cross);
      scale[i] = cross;
    }
  }

  private void findRatio(int size) {
    for (int i = 0; i < size; i++) {
      float magnitude = Math.abs(half[i]);
      scale[i] = 1 / (gap[i] + magnitude) + (magnitude - half[i]) / scale[i];
    }
  }

  private void findScale(float unit, int size) {
    for (int i = 0; i < size; i++) {
      float top = middle[i] + gap[i];
      scale[i] = unit * (float) Math.sqrt((top + Math.abs(top)) * 0.25f / gap[i] * scale[i]);
    }
  }

  private void applyScale(int size) {
    for (int i = 0; i < size; i++) {
      re[i] *= scale[i];
      im[i] *= scale[i];
    }
  }
}
