package org.punctum.core.measure;

import java.io.Serializable;
import java.util.Arrays;
import org.punctum.core.signal.Shape;

/**
 * The mean and the scatter of repeated maps, pixel by pixel, by the updates of Welford and of Chan.
 * Each map's piston is left out, since it is known only up to whole turns.
 */
public final class MapAverage implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Twice what one takes, for a copy on its way to the driver. */
  public static final int BYTES_PER_PIXEL = 40;

  private final Shape shape;
  private final int[] counts;
  private final double[] means;
  private final double[] squares;
  private long maps;

  public MapAverage(Shape shape) {
    this.shape = shape;
    counts = new int[(int) shape.pixels()];
    means = new double[counts.length];
    squares = new double[counts.length];
  }

  public void add(PhaseMap map) {
    double piston = map.mean();
    for (int i = 0; i < counts.length; i++) {
      if (!Double.isNaN(map.radians()[i])) {
        merge(i, 1, map.radians()[i] - piston, 0);
      }
    }
    maps++;
  }

  /** Adds another average to this one, and returns this one. */
  public MapAverage merge(MapAverage other) {
    for (int i = 0; i < counts.length; i++) {
      if (other.counts[i] > 0) {
        merge(i, other.counts[i], other.means[i], other.squares[i]);
      }
    }
    maps += other.maps;
    return this;
  }

  public long maps() {
    return maps;
  }

  /** Returns the mean where most of the maps have a value, with its variance from their scatter. */
  public PhaseMap mean() {
    double[] radians = new double[counts.length];
    double[] variance = new double[counts.length];
    Arrays.setAll(radians, i -> covered(i) ? means[i] : Double.NaN);
    Arrays.setAll(variance, i -> covered(i) ? squares[i] / (counts[i] - 1) / counts[i] : 0);
    return new PhaseMap(shape, radians, variance);
  }

  /** Returns the standard deviation of a single map about the mean. */
  public double[] scatter() {
    double[] scatter = new double[counts.length];
    Arrays.setAll(scatter, i -> covered(i) ? Math.sqrt(squares[i] / (counts[i] - 1)) : Double.NaN);
    return scatter;
  }

  private boolean covered(int pixel) {
    return counts[pixel] > 1 && 2L * counts[pixel] > maps;
  }

  private void merge(int pixel, int count, double mean, double sumOfSquares) {
    double difference = mean - means[pixel];
    double share = (double) count / (counts[pixel] + count);
    means[pixel] += difference * share;
    squares[pixel] += sumOfSquares + difference * difference * counts[pixel] * share;
    counts[pixel] += count;
  }
}
