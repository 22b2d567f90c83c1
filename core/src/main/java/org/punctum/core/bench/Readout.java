package org.punctum.core.bench;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * The frames of one signal as the camera stored them.
 *
 * @param frames all exposures of the first mask, then all of the second, and so on
 * @param gain counts for each photon
 * @param readNoise the standard deviation of a dark value, in counts
 * @param saturation values above it are lost
 */
public record Readout(
    Shape shape,
    List<Samples> frames,
    boolean centered,
    double gain,
    double readNoise,
    double saturation) {
  /** A maximum that so many values share is the camera's ceiling. */
  private static final int CLIPPED = 4;

  /** Below so many photons, counts share their maximum by chance. */
  private static final double LEAST_CEILING = 100;

  /** The same readout, with the noise of every value multiplied by {@code variance}. */
  Readout withNoiseTimes(double variance) {
    return new Readout(
        shape, frames, centered, gain * variance, readNoise * Math.sqrt(variance), saturation);
  }

  /** Rejects frames whose light lies in their four corners once they are centered. */
  void checkCentering() {
    double[] corners = new double[4];
    double total = 0;
    int height = (int) shape.height();
    int width = (int) shape.width();
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        double light = light(row, column);
        total += light;
        if (4 * Math.min(row, height - row) < height
            && 4 * Math.min(column, width - column) < width) {
          corners[2 * (2 * row / height) + 2 * column / width] += light;
        }
      }
    }
    DoubleSummaryStatistics found = Arrays.stream(corners).summaryStatistics();
    if (found.getSum() > 0.7 * total && found.getMin() > 0.01 * total) {
      throw new Rejection(
          centered
              ? "the light is in the corners of its frames, so leave `centered` out"
              : "the light is in the middle of its frames, so add `centered`");
    }
  }

  /** The middle of the light within {@code reach} pixels of the brightest part. */
  OpticalAxis centroid(int reach) {
    int everywhere = (int) Math.max(shape.height(), shape.width());
    return centroid(centroid(OpticalAxis.MIDDLE, everywhere, true), reach, false);
  }

  private OpticalAxis centroid(OpticalAxis near, int reach, boolean squared) {
    int height = (int) shape.height();
    int width = (int) shape.width();
    int atRow = height / 2 + (int) Math.rint(near.down());
    int atColumn = width / 2 + (int) Math.rint(near.across());
    double total = 0;
    double down = 0;
    double across = 0;
    for (int row = Math.max(0, atRow - reach); row < Math.min(height, atRow + reach + 1); row++) {
      int end = Math.min(width, atColumn + reach + 1);
      for (int column = Math.max(0, atColumn - reach); column < end; column++) {
        double light = light(row, column);
        double weight = squared ? light * light : light;
        total += weight;
        down += weight * (row - (height >> 1));
        across += weight * (column - (width >> 1));
      }
    }
    return total > 0 && Double.isFinite(down + across)
        ? new OpticalAxis(down / total, across / total, null)
        : near;
  }

  /** The sum of a pixel's positive values. */
  private double light(int row, int column) {
    double sum = 0;
    for (int frame = 0; frame < frames.size(); frame++) {
      double value = value(frame, row, column);
      sum += value > 0 ? value : 0;
    }
    return sum;
  }

  /** Lowers the saturation to a level at which the frames are evidently clipped. */
  Readout withEvidentSaturation() {
    double highest = 0;
    int count = 0;
    for (Samples frame : frames) {
      for (int i = 0; i < frame.length(); i++) {
        double value = frame.get(i);
        if (value >= highest && value <= saturation && Double.isFinite(value)) {
          count = value == highest ? count + 1 : 1;
          highest = value;
        }
      }
    }
    boolean clipped = count >= CLIPPED && highest >= LEAST_CEILING * gain;
    return clipped
        ? new Readout(shape, frames, centered, gain, readNoise, Math.nextDown(highest))
        : this;
  }

  /** A value by its place in the centered frame, or NaN if it is lost. */
  double value(int frame, int row, int column) {
    int height = (int) shape.height();
    int width = (int) shape.width();
    int index =
        centered
            ? row * width + column
            : (row + height - height / 2) % height * width + (column + width - width / 2) % width;
    double value = frames.get(frame).get(index);
    return value <= saturation && Double.isFinite(value) ? value : Double.NaN;
  }
}
