package org.punctum.core.calibrate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.signal.Samples;

/**
 * The first and second moments of frames, after each pixel's mean over the frames is taken away.
 *
 * @param products row-major, with a row and a column for each frame
 */
public record FrameMoments(long count, double[] sums, double[] products) implements Serializable {
  /** Takes the pixels that lost no value. Values above {@code saturation} are lost. */
  public static FrameMoments of(List<Samples> frames, double saturation) {
    int size = frames.size();
    double[] values = new double[size];
    double[] sums = new double[size];
    double[] products = new double[size * size];
    long count = 0;
    for (int pixel = 0; pixel < frames.get(0).length(); pixel++) {
      if (BlockBatch.read(frames, pixel, saturation, values)) {
        count++;
        add(values, sums, products);
      }
    }
    return new FrameMoments(count, sums, products);
  }

  public FrameMoments plus(FrameMoments other) {
    return new FrameMoments(
        count + other.count, plus(sums, other.sums), plus(products, other.products));
  }

  DMatrixRMaj covariance() {
    int size = sums.length;
    double n = (double) count;
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        covariance.set(i, j, products[i * size + j] / n - sums[i] / n * sums[j] / n);
      }
    }
    return covariance;
  }

  private static void add(double[] values, double[] sums, double[] products) {
    double mean = 0;
    for (double value : values) {
      mean += value;
    }
    mean /= values.length;
    for (int i = 0; i < values.length; i++) {
      double deviation = values[i] - mean;
      sums[i] += deviation;
      for (int j = 0; j < values.length; j++) {
        products[i * values.length + j] += deviation * (values[j] - mean);
      }
    }
  }

  private static double[] plus(double[] a, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + b[i]);
    return sum;
  }
}
