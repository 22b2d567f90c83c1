package org.punctum.core.fringe;

import java.util.Arrays;
import org.punctum.core.fringe.FrameModel.Term;

/**
 * The normal equations for one Gauss–Newton step in a {@link FrameModel}. They have two parts.
 *
 * <p>The residuals, with each pixel's own unknowns projected out (Kaufman, BIT 15, 1975), fix all
 * but two of the parameters if there are six or more frames. Those two mix the mean into z and
 * leave no residual. They make the fringes show through in ln A and ln B, so the second part asks
 * that the detail of these does not follow the fringes. Each part is weighed by its own scatter.
 */
final class FitEquations {
  /** The lower triangle of JᵀWJ. */
  final double[][] matrix;

  /**
   * Each patch's share of JᵀWr. Their scatter gives the errors, even if the detail is not white.
   */
  final double[][] scores;

  /** The variance of the residuals over that of the model's noise; NaN without spare values. */
  final double misfit;

  private final LitPixels lit;
  private final PixelBatch batch;
  private final int frames;
  private final int local;

  /** The derivative of each frame's light by each kind of parameter, at one pixel. */
  private final double[][] slopes;

  private final double[][] influences;

  /** Leaves the second part out if the degree is {@link FringePattern#TOO_FEW}. */
  FitEquations(LitPixels lit, PixelBatch batch, int degree) {
    this.lit = lit;
    this.batch = batch;
    frames = batch.frames;
    local = Term.OF_A_FRAME * frames;
    int size = batch.model.size();
    matrix = new double[size][size];
    scores = new double[LitPixels.PATCHES][size];
    slopes = new double[Term.values().length][frames];
    influences = new double[3][frames];
    misfit = batch.meanChiSquared();
    if (misfit >= 0) {
      double floor = batch.model.noise().floor();
      addResiduals(Math.max(misfit, FrameModel.LEAST_NOISE * FrameModel.LEAST_NOISE / floor));
    }
    if (degree != FringePattern.TOO_FEW) {
      addDetail(degree);
    }
  }

  /**
   * JᵀRJ, where R projects out a pixel's own unknowns. A frame's parameters move only that frame,
   * so each pair of frames needs few sums. The first frame's are never fitted, and are left out.
   */
  private void addResiduals(double variance) {
    int size = batch.size;
    int terms = slopes.length;
    double[][][] byTerm = new double[terms][frames][size];
    double[][][] influence = new double[3][frames][size];
    double[][] weights = new double[frames][size];
    for (int i = 0; i < size; i++) {
      int freedom = batch.freedom(i);
      if (batch.solved(i) && freedom > 0) {
        double weight = 1 / Math.max(variance, batch.chiSquared(i) / freedom / Outliers.LIMIT);
        findSlopes(i, batch.mean[i], batch.amplitude(i));
        batch.influences(i, influences);
        double[] score = scores[lit.patch[i]];
        for (int m = 0; m < frames; m++) {
          weights[m][i] = weight * batch.weight[m][i];
          double residual = weights[m][i] * batch.residual(m, i);
          for (int term = 0; term < terms; term++) {
            byTerm[term][m][i] = slopes[term][m];
            score[index(term, m)] += slopes[term][m] * residual;
          }
          for (int k = 0; k < 3; k++) {
            influence[k][m][i] = influences[k][m];
          }
        }
      }
    }
    addProducts(byTerm, influence, weights);
  }

  private void addProducts(double[][][] byTerm, double[][][] influence, double[][] weights) {
    int size = batch.size;
    double[] remainder = new double[size];
    double[] product = new double[size];
    double[][] ofShared = new double[byTerm.length - Term.OF_A_FRAME][size];
    for (int m = 0; m < frames; m++) {
      Arrays.stream(ofShared).forEach(sums -> Arrays.fill(sums, 0));
      for (int n = 0; n < frames; n++) {
        findRemainder(m, n, influence, weights[m], remainder);
        for (int other = 0; other < byTerm.length; other++) {
          if (other >= Term.OF_A_FRAME) {
            batch.addProduct(remainder, byTerm[other][n], ofShared[other - Term.OF_A_FRAME]);
          } else if (n <= m && n > 0) {
            Arrays.fill(product, 0);
            batch.addProduct(remainder, byTerm[other][n], product);
            for (int term = 0; term < Term.OF_A_FRAME; term++) {
              set(index(term, m), index(other, n), SmoothBasis.dot(byTerm[term][m], product));
            }
          }
        }
      }
      for (int shared = Term.OF_A_FRAME; shared < byTerm.length; shared++) {
        for (int term = 0; term <= shared; term++) {
          matrix[index(shared, 0)][index(term, m)] +=
              SmoothBasis.dot(byTerm[term][m], ofShared[shared - Term.OF_A_FRAME]);
        }
      }
    }
  }

  /** How much of a change in frame n's light remains in frame m's residual, weighted. */
  private void findRemainder(
      int m, int n, double[][][] influence, double[] weights, double[] into) {
    System.arraycopy(influence[0][n], 0, into, 0, into.length);
    batch.addProduct(batch.cos[m], influence[1][n], into);
    batch.addProduct(batch.sin[m], influence[2][n], into);
    double own = m == n ? 1 : 0;
    for (int i = 0; i < into.length; i++) {
      into[i] = weights[i] * (own - into[i]);
    }
  }

  private void set(int j, int k, double value) {
    matrix[Math.max(j, k)][Math.min(j, k)] = value;
  }

  private void addDetail(int degree) {
    ImageDetail detail = ImageDetail.of(lit, batch, degree);
    double[][] ofMean = new double[matrix.length][batch.size];
    double[][] ofAmplitude = new double[matrix.length][batch.size];
    for (int i = 0; i < batch.size; i++) {
      if (detail.rootWeights()[i] > 0) {
        findDetailSlopes(i, detail, ofMean, ofAmplitude);
      }
    }
    for (int j = 0; j < matrix.length; j++) {
      if (j < local && j % frames == 0) {
        continue;
      }
      detail.basis().detrend(ofMean[j]);
      detail.basis().detrend(ofAmplitude[j]);
      detail.whiten(ofMean[j], ofAmplitude[j]);
      for (int k = 0; k <= j; k++) {
        matrix[j][k] +=
            SmoothBasis.dot(ofMean[j], ofMean[k]) + SmoothBasis.dot(ofAmplitude[j], ofAmplitude[k]);
      }
      for (int i = 0; i < batch.size; i++) {
        scores[lit.patch[i]][j] +=
            ofMean[j][i] * detail.ofMean()[i] + ofAmplitude[j][i] * detail.ofAmplitude()[i];
      }
    }
  }

  /**
   * The slopes are taken at the smooth A and B, or the fit would flatten the object's own detail.
   */
  private void findDetailSlopes(
      int i, ImageDetail detail, double[][] ofMean, double[][] ofAmplitude) {
    double mean = detail.smoothMean()[i];
    double amplitude = detail.smoothAmplitude()[i];
    findSlopes(i, mean, amplitude);
    batch.influences(i, influences);
    double root = detail.rootWeights()[i];
    double radial = root / (amplitude * batch.amplitude(i));
    for (int m = 0; m < frames; m++) {
      double byMean = influences[0][m] * root / mean;
      double byAmplitude =
          (batch.inPhase[i] * influences[1][m] + batch.quadrature[i] * influences[2][m]) * radial;
      for (int term = 0; term < slopes.length; term++) {
        ofMean[index(term, m)][i] += byMean * slopes[term][m];
        ofAmplitude[index(term, m)][i] += byAmplitude * slopes[term][m];
      }
    }
  }

  /** Differentiates the light of a pixel that has this one's phase, and the given A and B. */
  private void findSlopes(int i, double mean, double amplitude) {
    double own = Math.max(batch.amplitude(i), Double.MIN_NORMAL);
    double c = batch.inPhase[i] / own;
    double s = batch.quadrature[i] / own;
    double rho = batch.model.reflection();
    for (int m = 0; m < frames; m++) {
      double cos = c * batch.shiftCos[m][i] + s * batch.shiftSin[m][i];
      double byStep = amplitude * (s * batch.cos[m][i] - c * batch.sin[m][i]);
      double light = mean + amplitude * (c * batch.cos[m][i] + s * batch.sin[m][i]);
      double airy = 1 + rho * rho - 2 * rho * cos;
      double positive = Math.max(light, 1e-3);
      slopes[Term.STEP.place][m] = byStep;
      slopes[Term.EXPOSURE.place][m] = light;
      slopes[Term.TILT_X.place][m] = byStep * lit.x[i];
      slopes[Term.TILT_Y.place][m] = byStep * lit.y[i];
      slopes[Term.GAMMA.place][m] =
          positive * (Math.log(positive) + batch.model.get(Term.EXPOSURE, m));
      slopes[Term.REFLECTION.place][m] =
          amplitude * (2 * (cos - rho) * (cos - rho) - airy) / (airy * airy);
    }
  }

  private int index(int term, int frame) {
    return term < Term.OF_A_FRAME ? term * frames + frame : local + term - Term.OF_A_FRAME;
  }
}
