package org.punctum.core.block;

import java.util.Arrays;

/**
 * Maximum likelihood for any masks, given the anchor r: z moves by F⁻¹·Σ ∇μ·(b − μ)/v, where μ is a
 * mask's intensity at z, v its variance and F = Σ ∇μ·∇μᵀ/v the Fisher matrix (McCullagh and Nelder,
 * Generalized Linear Models, 1989). Under Gaussian noise this is the Gauss–Newton method.
 */
final class FisherScoring {
  /** From the algebraic start, further steps gain at most 0.04 dB, even at one photon. */
  private static final int STEPS = 2;

  /** Three values give a poorer start. */
  private static final int STEPS_IF_DAMAGED = 4;

  private final double[] power = new double[BlockBatch.CAPACITY];
  private final double[] weight = new double[BlockBatch.CAPACITY];
  private final double[] residual = new double[BlockBatch.CAPACITY];
  private final double[] slopeX = new double[BlockBatch.CAPACITY];
  private final double[] slopeY = new double[BlockBatch.CAPACITY];
  private final double[] fisherXx = new double[BlockBatch.CAPACITY];
  private final double[] fisherXy = new double[BlockBatch.CAPACITY];
  private final double[] fisherYy = new double[BlockBatch.CAPACITY];
  private final double[] scoreX = new double[BlockBatch.CAPACITY];
  private final double[] scoreY = new double[BlockBatch.CAPACITY];

  /** Improves the chunk's entries. A lost value turns its entry into NaN. */
  void refine(BlockModel model, BlockBatch batch) {
    iterate(model, batch, false);
  }

  /** Improves the chunk's entries from the values that are not lost. */
  void refineDamaged(BlockModel model, BlockBatch batch) {
    iterate(model, batch, true);
  }

  private void iterate(BlockModel model, BlockBatch batch, boolean damaged) {
    Lifting lifting = model.lifting();
    NoiseModel noise = model.weighting();
    // Variances in units that make F about 1, whatever the scale of the data.
    double unit = model.anchorIntensity() / noise.variance(model.anchorIntensity());
    for (int step = 0; step < (damaged ? STEPS_IF_DAMAGED : STEPS); step++) {
      begin(batch.re, batch.im, batch.size);
      for (int m = 0; m < lifting.count(); m++) {
        double base = lifting.column(Lifting.Q11)[m] * model.anchorIntensity();
        double square = lifting.column(Lifting.Q22)[m];
        double alongX = lifting.column(Lifting.RE)[m] * model.anchor();
        double alongY = lifting.column(Lifting.IM)[m] * model.anchor();
        predict(base, square, alongX, alongY, batch);
        weigh(noise.floor() * unit, noise.slope() * unit, batch.values[m], batch.size);
        if (damaged) {
          dropLost(batch.size);
        }
        differentiate(2 * square, alongX, alongY, batch);
        addToFisher(batch.size);
        addToScore(batch.size);
      }
      solve(batch.size);
      limit(model.anchorIntensity(), batch.size);
      move(batch.re, batch.im, batch.size);
    }
  }

  private void begin(double[] x, double[] y, int size) {
    for (int i = 0; i < size; i++) {
      power[i] = x[i] * x[i] + y[i] * y[i];
    }
    Arrays.fill(fisherXx, 0);
    Arrays.fill(fisherXy, 0);
    Arrays.fill(fisherYy, 0);
    Arrays.fill(scoreX, 0);
    Arrays.fill(scoreY, 0);
  }

  /** Leaves μ in {@code residual}. */
  private void predict(double base, double square, double alongX, double alongY, BlockBatch batch) {
    double[] x = batch.re;
    double[] y = batch.im;
    for (int i = 0; i < batch.size; i++) {
      residual[i] = base + square * power[i] + alongX * x[i] + alongY * y[i];
    }
  }

  private void weigh(double floor, double slope, double[] measured, int size) {
    for (int i = 0; i < size; i++) {
      double mean = residual[i];
      weight[i] = 1 / (floor + slope * mean);
      residual[i] = measured[i] - mean;
    }
  }

  private void dropLost(int size) {
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(residual[i])) {
        residual[i] = 0;
        weight[i] = 0;
      }
    }
  }

  private void differentiate(double twiceSquare, double alongX, double alongY, BlockBatch batch) {
    double[] x = batch.re;
    double[] y = batch.im;
    for (int i = 0; i < batch.size; i++) {
      slopeX[i] = twiceSquare * x[i] + alongX;
      slopeY[i] = twiceSquare * y[i] + alongY;
    }
  }

  private void addToFisher(int size) {
    for (int i = 0; i < size; i++) {
      double x = slopeX[i];
      double y = slopeY[i];
      double w = weight[i];
      fisherXx[i] += w * x * x;
      fisherXy[i] += w * x * y;
      fisherYy[i] += w * y * y;
    }
  }

  private void addToScore(int size) {
    for (int i = 0; i < size; i++) {
      double weighted = weight[i] * residual[i];
      double x = slopeX[i];
      double y = slopeY[i];
      scoreX[i] += weighted * x;
      scoreY[i] += weighted * y;
    }
  }

  /** Leaves det F in {@code weight}, and det F times the step in the slopes. */
  private void solve(int size) {
    for (int i = 0; i < size; i++) {
      slopeX[i] = fisherYy[i] * scoreX[i] - fisherXy[i] * scoreY[i];
    }
    for (int i = 0; i < size; i++) {
      slopeY[i] = fisherXx[i] * scoreY[i] - fisherXy[i] * scoreX[i];
    }
    for (int i = 0; i < size; i++) {
      weight[i] = fisherXx[i] * fisherYy[i] - fisherXy[i] * fisherXy[i];
    }
  }

  /**
   * Divides a step s by 1 + |s|²/(|z|² + r²). That leaves the optimum where it is, and keeps a
   * handful of photons from throwing z far away.
   */
  private void limit(double anchorIntensity, int size) {
    for (int i = 0; i < size; i++) {
      double reach = (power[i] + anchorIntensity) * weight[i];
      weight[i] = reach / (reach * weight[i] + slopeX[i] * slopeX[i] + slopeY[i] * slopeY[i]);
    }
  }

  private void move(double[] x, double[] y, int size) {
    for (int i = 0; i < size; i++) {
      double factor = weight[i];
      double stepX = slopeX[i];
      double stepY = slopeY[i];
      x[i] += factor * stepX;
      y[i] += factor * stepY;
    }
  }
}
