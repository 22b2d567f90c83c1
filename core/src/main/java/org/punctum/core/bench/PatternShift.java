package org.punctum.core.bench;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.punctum.core.bench.BenchModel.Images;

/**
 * How the anchor's rings in the frames lie against the model's.
 *
 * <p>The field absorbs most of an error in the axis or the focal length, as a tilt or a
 * magnification, so χ² hardly shows it. But where the anchor outshines the specimen, the frames
 * show |R|² itself. The residuals there are regressed on its slopes.
 *
 * @param down in camera pixels
 * @param across in camera pixels
 * @param dilation the share by which the rings are wider
 */
record PatternShift(Estimate down, Estimate across, Estimate dilation) {
  /** Three slopes, and then the images whose weights may be slightly off. */
  private static final int TERMS = 6;

  /** Residuals are correlated over a speckle, so their scatter is taken between such tiles. */
  private static final int TILE = 8;

  /** The field absorbs part of a shift even here. In simulations about this share of it is left. */
  private static final double LEFT_IN_RESIDUALS = 0.65;

  /** A value with its standard deviation. */
  record Estimate(double value, double deviation) {
    static final Estimate UNKNOWN = new Estimate(0, Double.POSITIVE_INFINITY);

    boolean beyond(double deviations) {
      return Math.abs(value) > deviations * deviation;
    }
  }

  static PatternShift measure(BenchModel model, BenchFrames frames, Images images) {
    DMatrixRMaj normal = new DMatrixRMaj(TERMS, TERMS);
    DMatrixRMaj total = new DMatrixRMaj(TERMS, 1);
    DMatrixRMaj scatter = new DMatrixRMaj(TERMS, TERMS);
    BenchGrid grid = frames.grid;
    double[] terms = new double[TERMS];
    for (int top = 1; top < grid.rows.pixels; top += TILE) {
      for (int left = 1; left < grid.columns.pixels; left += TILE) {
        DMatrixRMaj score = new DMatrixRMaj(TERMS, 1);
        for (int row = top; row < Math.min(top + TILE, grid.rows.pixels); row++) {
          for (int column = left; column < Math.min(left + TILE, grid.columns.pixels); column++) {
            int at = row * grid.columns.size + column;
            if (frames.complete[at]) {
              findTerms(model, images, row, column, terms);
              add(model, frames, images, at, terms, normal.data, score.data);
            }
          }
        }
        CommonOps_DDRM.addEquals(total, score);
        CommonOps_DDRM.multAddTransB(score, score, scatter);
      }
    }
    if (!CommonOps_DDRM.invert(normal)) {
      return new PatternShift(Estimate.UNKNOWN, Estimate.UNKNOWN, Estimate.UNKNOWN);
    }
    DMatrixRMaj shift = CommonOps_DDRM.mult(normal, total, null);
    DMatrixRMaj covariance =
        CommonOps_DDRM.mult(CommonOps_DDRM.mult(normal, scatter, null), normal, null);
    return new PatternShift(
        estimate(shift, covariance, 0),
        estimate(shift, covariance, 1),
        estimate(shift, covariance, 2));
  }

  boolean offAxis(double deviations) {
    return down.beyond(deviations) || across.beyond(deviations);
  }

  private static Estimate estimate(DMatrixRMaj values, DMatrixRMaj covariance, int term) {
    double value = values.get(term) / LEFT_IN_RESIDUALS;
    double deviation = Math.sqrt(covariance.get(term, term)) / LEFT_IN_RESIDUALS;
    return Double.isFinite(value + deviation) ? new Estimate(value, deviation) : Estimate.UNKNOWN;
  }

  private static void findTerms(
      BenchModel model, Images images, int row, int column, double[] terms) {
    BenchGrid grid = model.grid();
    int width = grid.columns.size;
    int at = row * width + column;
    float[] rings = images.anchor();
    terms[0] = (rings[at - width] - rings[at + width]) / 2;
    terms[1] = (rings[at - 1] - rings[at + 1]) / 2;
    terms[2] =
        terms[0] * grid.rows.fromAxis(row, model.axis().down())
            + terms[1] * grid.columns.fromAxis(column, model.axis().across());
    terms[3] = rings[at];
    terms[4] = images.specimen()[at];
    terms[5] = 1;
  }

  private static void add(
      BenchModel model,
      BenchFrames frames,
      Images images,
      int at,
      double[] terms,
      double[] normal,
      double[] score) {
    double anchorShare = Math.min(1, Math.max(0, images.anchor()[at]) / frames.level[at]);
    double trust = anchorShare * anchorShare / frames.level[at];
    double weight = 0;
    double residual = 0;
    for (int mask = 0; mask < frames.masks(); mask++) {
      double[] theta = model.theta()[mask];
      double weighted = trust * frames.weights[mask][at] * theta[BenchModel.ANCHOR];
      weight += weighted * theta[BenchModel.ANCHOR];
      residual += weighted * (frames.photons[mask][at] - images.combine(theta, at));
    }
    for (int i = 0; i < TERMS; i++) {
      score[i] += terms[i] * residual;
      for (int j = 0; j < TERMS; j++) {
        normal[i * TERMS + j] += weight * terms[i] * terms[j];
      }
    }
  }
}
