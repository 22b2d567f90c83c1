package org.punctum.core.block;

import java.util.Arrays;
import java.util.List;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * A batch of blocks that is small enough for the first-level cache: their values and their entries,
 * in doubles.
 */
public final class BlockBatch {
  public static final int CAPACITY = 256;

  final double[][] values;
  final double[] re = new double[CAPACITY];
  final double[] im = new double[CAPACITY];
  int size;

  public BlockBatch(int masks) {
    values = new double[masks][CAPACITY];
  }

  /** Takes the blocks from {@code from} on. Values above {@code saturation} become NaN. */
  public void load(List<Samples> masks, int from, double saturation) {
    size = Math.min(CAPACITY, masks.get(0).length() - from);
    for (int m = 0; m < values.length; m++) {
      double[] target = values[m];
      if (masks.get(m) instanceof Samples.Floats floats) {
        widen(floats.array(), from, target, size);
      } else {
        masks.get(m).copyTo(from, Samples.of(target), 0, size);
      }
      if (saturation < Double.POSITIVE_INFINITY) {
        for (int i = 0; i < size; i++) {
          target[i] = target[i] > saturation ? Double.NaN : target[i];
        }
      }
    }
  }

  /** Reads one block by the same rule, outside any batch, and returns whether none is lost. */
  public static boolean read(List<Samples> masks, int block, double saturation, double[] into) {
    boolean complete = true;
    for (int m = 0; m < into.length; m++) {
      double value = masks.get(m).get(block);
      boolean valid = Double.isFinite(value) && value <= saturation;
      into[m] = valid ? value : Double.NaN;
      complete &= valid;
    }
    return complete;
  }

  /** Writes the entries from {@code at} on. */
  public void store(ComplexSamples entries, int at) {
    store(re, entries.re(), at);
    store(im, entries.im(), at);
  }

  public int size() {
    return size;
  }

  /** Each mask's values. The arrays are the batch's own. */
  public double[][] values() {
    return values;
  }

  public void set(int block, double real, double imaginary) {
    re[block] = real;
    im[block] = imaginary;
  }

  /**
   * Sets to zero the entries of blocks whose values do not change with the phase steps, as those of
   * a clipped pixel do not. Rounding would give them a phase.
   */
  public void clearUnchanging() {
    double[] first = values[0];
    double[] second = values[1];
    for (int i = 0; i < size; i++) {
      // A lost value passes this test, and a block with too few left stays unsolved.
      if (!(Math.abs(first[i] - second[i]) > 0) && Double.isFinite(re[i]) && unchanging(i)) {
        set(i, 0, 0);
      }
    }
  }

  private boolean unchanging(int block) {
    double seen = Double.NaN;
    for (double[] mask : values) {
      if (Math.abs(mask[block] - seen) > 0) {
        return false;
      }
      seen = Double.isNaN(mask[block]) ? seen : mask[block];
    }
    return true;
  }

  /** Copies one block's values. */
  public void valuesOf(int block, double[] into) {
    for (int m = 0; m < values.length; m++) {
      into[m] = values[m][block];
    }
  }

  /** Writes one of Q's four parts for every block. */
  public void solve(Lifting lifting, int part, double[] into) {
    combine(lifting.dual(part), into);
  }

  /** Writes Σ weights[m]·values[m] for every block. */
  void combine(double[] weights, double[] into) {
    int done = 0;
    if (values.length >= 4) {
      combineFour(weights, into);
      done = 4;
    } else {
      Arrays.fill(into, 0, size, 0);
    }
    for (int m = done; m < values.length; m++) {
      addMultiple(weights[m], values[m], into, size);
    }
  }

  private void combineFour(double[] weights, double[] into) {
    double[] a = values[0];
    double[] b = values[1];
    double[] c = values[2];
    double[] d = values[3];
    double wa = weights[0];
    double wb = weights[1];
    double wc = weights[2];
    double wd = weights[3];
    for (int i = 0; i < size; i++) {
      into[i] = wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
    }
  }

  private static void addMultiple(double weight, double[] source, double[] into, int size) {
    for (int i = 0; i < size; i++) {
      into[i] += weight * source[i];
    }
  }

  private static void widen(float[] source, int from, double[] target, int size) {
    for (int i = 0; i < size; i++) {
      target[i] = source[from + i];
    }
  }

  private void store(double[] source, Samples target, int at) {
    if (target instanceof Samples.Floats floats) {
      float[] array = floats.array();
      for (int i = 0; i < size; i++) {
        array[at + i] = (float) source[i];
      }
    } else {
      Samples.of(source).copyTo(0, target, at, size);
    }
  }
}
