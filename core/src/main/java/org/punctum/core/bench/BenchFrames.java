package org.punctum.core.bench;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.OpticalAxis;

/**
 * One frame for each mask, on the grid and in photons. A value I has the variance (I + floor)/w,
 * where its weight w is the share of the exposure time in which it was not lost.
 */
final class BenchFrames {
  /** Anscombe's constant, with which the root of a count has an even variance. */
  private static final double ANSCOMBE = 3.0 / 8;

  /** A beamstop's shadow is sought this many pixels past its stated rim. */
  private static final double SHADOW_MARGIN = 1.5;

  /** Sums of so many photons still fit a float. */
  private static final double MOST_PHOTONS = 1e24;

  final BenchGrid grid;
  final float[][] photons;
  final float[][] weights;
  final float floor;

  /** Whether every mask has a value at a pixel. */
  final boolean[] complete;

  /** The mean frame, smoothed and with the floor added. Lost pixels take their nearest value. */
  final float[] level;

  /** The camera pixels that are not complete. */
  final int lost;

  /** Those that are lost along with several neighbours, which then cannot stand in for them. */
  final BitSet holes;

  private BenchFrames(BenchGrid grid, float[][] photons, float[][] weights, float floor) {
    this.grid = grid;
    this.photons = photons;
    this.weights = weights;
    this.floor = floor;
    complete = new boolean[grid.length()];
    Arrays.fill(complete, true);
    float[] mean = new float[grid.length()];
    for (int mask = 0; mask < masks(); mask++) {
      FloatField.add(mean, 1f / masks(), photons[mask]);
      for (int i = 0; i < mean.length; i++) {
        complete[i] &= weights[mask][i] > 0;
      }
    }
    int pixels = grid.rows.pixels * grid.columns.pixels;
    int known = 0;
    for (boolean whole : complete) {
      known += whole ? 1 : 0;
    }
    lost = pixels - known;
    if (lost > pixels / 2) {
      throw new Rejection(
          "%s of the %s camera pixels are lost; they are saturated, masked or behind the `beamstop`"
              .formatted(lost, pixels));
    }
    holes = findHoles();
    fillFromNearest(mean);
    level = grid.smooth(mean);
    for (int i = 0; i < level.length; i++) {
      level[i] = Math.max(level[i], 0) + floor;
    }
  }

  /**
   * Merges each mask's exposures: the photons of those that are not lost, over their share of the
   * time. For photon noise that is the most likely value.
   */
  static BenchFrames merge(Readout readout, Bench bench, BenchGrid grid, OpticalAxis axis) {
    List<Double> bracket = bench.bracket();
    double total = bracket.stream().mapToDouble(Double::doubleValue).sum();
    double[] shares = bracket.stream().mapToDouble(time -> time / total).toArray();
    int masks = readout.frames().size() / shares.length;
    float[][] photons = new float[masks][grid.length()];
    float[][] weights = new float[masks][];
    for (int mask = 0; mask < masks; mask++) {
      weights[mask] = merge(readout, mask * shares.length, shares, grid, photons[mask]);
      if (mask > 0 && Arrays.equals(weights[mask], weights[0])) {
        weights[mask] = weights[0];
      }
    }
    double floor = shares.length * Math.pow(readout.readNoise() / readout.gain(), 2) + ANSCOMBE;
    if (bench.camera().beamstop() > 0) {
      hideBeamstop(bench.camera().beamstop(), grid, axis, photons, weights, floor);
    }
    return new BenchFrames(grid, photons, weights, (float) floor);
  }

  /** Other values from the same camera. */
  BenchFrames with(float[][] otherPhotons) {
    return new BenchFrames(grid, otherPhotons, weights, floor);
  }

  int masks() {
    return photons.length;
  }

  double readVariance() {
    return Math.max(floor - ANSCOMBE, 0);
  }

  double sum(int mask) {
    double sum = 0;
    for (int i = 0; i < complete.length; i++) {
      sum += complete[i] ? photons[mask][i] : 0;
    }
    return sum;
  }

  boolean hasHoles() {
    return !holes.isEmpty();
  }

  private BitSet findHoles() {
    BitSet found = new BitSet();
    if (lost > 0) {
      float[] missing = new float[grid.length()];
      for (int i = 0; i < missing.length; i++) {
        missing[i] = !complete[i] && grid.onCamera(i) ? 1 : 0;
      }
      float[] around = grid.smooth(missing);
      for (int i = 0; i < missing.length; i++) {
        if (missing[i] > 0 && around[i] > 0.4) {
          found.set(i);
        }
      }
    }
    return found;
  }

  private static float[] merge(
      Readout readout, int firstFrame, double[] shares, BenchGrid grid, float[] photons) {
    float[] weights = new float[grid.length()];
    for (int row = 0; row < grid.rows.pixels; row++) {
      for (int column = 0; column < grid.columns.pixels; column++) {
        double counts = 0;
        double share = 0;
        for (int j = 0; j < shares.length; j++) {
          double value =
              readout.value(firstFrame + j, grid.rows.first + row, grid.columns.first + column);
          if (!Double.isNaN(value)) {
            counts += value;
            share += shares[j];
          }
        }
        double merged = share > 0 ? counts / (share * readout.gain()) : 0;
        if (Math.abs(merged) > MOST_PHOTONS) {
          throw new Rejection("a value is above 1e24 photons; check `detector-gain`");
        }
        weights[row * grid.columns.size + column] = (float) share;
        photons[row * grid.columns.size + column] = (float) merged;
      }
    }
    return weights;
  }

  /** The axis may be known only roughly, so dark pixels just outside the rim are hidden too. */
  private static void hideBeamstop(
      double radius,
      BenchGrid grid,
      OpticalAxis axis,
      float[][] photons,
      float[][] weights,
      double floor) {
    for (int row = 0; row < grid.rows.pixels; row++) {
      double down = grid.rows.fromAxis(row, axis.down());
      if (Math.abs(down) >= radius + SHADOW_MARGIN) {
        continue;
      }
      for (int column = 0; column < grid.columns.pixels; column++) {
        int at = row * grid.columns.size + column;
        double past = Math.hypot(down, grid.columns.fromAxis(column, axis.across())) - radius;
        if (past < 0
            || (past < SHADOW_MARGIN
                && Arrays.stream(photons).allMatch(frame -> frame[at] < 4 * Math.sqrt(floor)))) {
          for (int mask = 0; mask < photons.length; mask++) {
            photons[mask][at] = 0;
            weights[mask][at] = 0;
          }
        }
      }
    }
  }

  /** Spreads the values of complete pixels over the others, breadth first. */
  private void fillFromNearest(float[] image) {
    int width = grid.columns.size;
    int[] steps = {1, -1, width, -width};
    boolean[] filled = complete.clone();
    int[] queue = new int[image.length - (grid.rows.pixels * grid.columns.pixels - lost)];
    int end = 0;
    for (int i = 0; i < image.length; i++) {
      for (int s = 0; !filled[i] && s < steps.length; s++) {
        int from = wrap(i + steps[s], image.length);
        if (complete[from]) {
          image[i] = image[from];
          filled[i] = true;
          queue[end++] = i;
        }
      }
    }
    for (int next = 0; next < end; next++) {
      for (int step : steps) {
        int to = wrap(queue[next] + step, image.length);
        if (!filled[to]) {
          image[to] = image[queue[next]];
          filled[to] = true;
          queue[end++] = to;
        }
      }
    }
  }

  private static int wrap(int index, int length) {
    return index < 0 ? index + length : index >= length ? index - length : index;
  }
}
