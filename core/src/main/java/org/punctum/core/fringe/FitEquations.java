package org.punctum.core.fringe;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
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
  private static final int TERMS = Term.values().length;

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
  private final int size;
  private final boolean ownMatrix;

  /** How much each frame's light moves A, C and S, at each pixel. */
  private final double[][][] influences;

  /** cos φ and sin φ of each pixel. */
  private final double[] phaseCos;

  private final double[] phaseSin;

  /**
   * Leaves the second part out if the degree is {@link FringePattern#TOO_FEW}.
   *
   * @param similar those of much the same model at other pixels. Their matrix is scaled in place of
   *     a new one, which is most of the work and only decides how quickly the steps converge.
   */
  FitEquations(LitPixels lit, PixelBatch batch, int degree, @Nullable FitEquations similar) {
    this.lit = lit;
    this.batch = batch;
    frames = batch.frames;
    size = batch.size;
    ownMatrix = similar == null;
    int parameters = batch.model.size();
    matrix = similar == null ? new double[parameters][parameters] : similar.matrixFor(size);
    scores = new double[LitPixels.PATCHES][parameters];
    influences = batch.influences();
    phaseCos = new double[size];
    phaseSin = new double[size];
    for (int i = 0; i < size; i++) {
      double amplitude = batch.amplitude(i);
      phaseCos[i] = amplitude > 0 ? batch.inPhase[i] / amplitude : 0;
      phaseSin[i] = amplitude > 0 ? batch.quadrature[i] / amplitude : 0;
    }
    misfit = batch.meanChiSquared();
    if (misfit >= 0) {
      double floor = batch.model.noise().floor();
      addResiduals(Math.max(misfit, FrameModel.LEAST_NOISE * FrameModel.LEAST_NOISE / floor));
    }
    if (degree != FringePattern.TOO_FEW) {
      addDetail(degree);
    }
  }

  private double[][] matrixFor(int pixels) {
    return Arrays.stream(matrix)
        .map(row -> Arrays.stream(row).map(sum -> sum * pixels / size).toArray())
        .toArray(double[][]::new);
  }

  private void addResiduals(double variance) {
    double[] pixelWeights = new double[size];
    double[] mean = new double[size];
    double[] amplitude = new double[size];
    for (int i = 0; i < size; i++) {
      int freedom = batch.freedom(i);
      if (batch.solved(i) && freedom > 0) {
        pixelWeights[i] = 1 / Math.max(variance, batch.chiSquared(i) / freedom / Outliers.LIMIT);
        mean[i] = batch.mean[i];
        amplitude[i] = batch.amplitude(i);
      }
    }
    double[][][] slopes = new double[frames][][];
    double[][] weights = new double[frames][];
    double[] residuals = new double[size];
    for (int m = 0; m < frames; m++) {
      slopes[m] = slopes(m, mean, amplitude);
      weights[m] = pixelWeights.clone();
      SmoothBasis.multiply(weights[m], batch.weight[m]);
      for (int i = 0; i < size; i++) {
        residuals[i] = pixelWeights[i] > 0 ? weights[m][i] * batch.residual(m, i) : 0;
      }
      for (int term = 0; term < TERMS; term++) {
        addScores(index(term, m), slopes[m][term], residuals);
      }
    }
    if (ownMatrix) {
      addProducts(slopes, weights);
    }
  }

  /**
   * JᵀRJ, where R projects out a pixel's own unknowns. A frame's parameters move only that frame,
   * so each pair of frames needs few sums. The first frame's are never fitted, and are left out.
   */
  private void addProducts(double[][][] slopes, double[][] weights) {
    double[] remainder = new double[size];
    double[] product = new double[size];
    double[][] ofShared = new double[TERMS - Term.OF_A_FRAME][size];
    for (int m = 0; m < frames; m++) {
      Arrays.stream(ofShared).forEach(sums -> Arrays.fill(sums, 0));
      for (int n = 0; n < frames; n++) {
        findRemainder(m, n, weights[m], remainder);
        for (int other = 0; other < TERMS; other++) {
          if (other >= Term.OF_A_FRAME) {
            batch.addProduct(remainder, slopes[n][other], ofShared[other - Term.OF_A_FRAME]);
          } else if (n <= m && n > 0) {
            Arrays.fill(product, 0);
            batch.addProduct(remainder, slopes[n][other], product);
            for (int term = 0; term < Term.OF_A_FRAME; term++) {
              set(index(term, m), index(other, n), SmoothBasis.dot(slopes[m][term], product));
            }
          }
        }
      }
      for (int shared = Term.OF_A_FRAME; shared < TERMS; shared++) {
        for (int term = 0; term <= shared; term++) {
          matrix[index(shared, 0)][index(term, m)] +=
              SmoothBasis.dot(slopes[m][term], ofShared[shared - Term.OF_A_FRAME]);
        }
      }
    }
  }

  /** How much of a change in frame n's light remains in frame m's residual, weighted. */
  private void findRemainder(int m, int n, double[] weights, double[] into) {
    System.arraycopy(influences[n][0], 0, into, 0, size);
    batch.addProduct(batch.cos[m], influences[n][1], into);
    batch.addProduct(batch.sin[m], influences[n][2], into);
    double own = m == n ? 1 : 0;
    for (int i = 0; i < size; i++) {
      into[i] = weights[i] * (own - into[i]);
    }
  }

  private void set(int j, int k, double value) {
    matrix[Math.max(j, k)][Math.min(j, k)] = value;
  }

  private void addDetail(int degree) {
    ImageDetail detail = ImageDetail.of(lit, batch, degree);
    double[][] ofMean = new double[matrix.length][size];
    double[][] ofAmplitude = new double[matrix.length][size];
    for (int m = 0; m < frames; m++) {
      addDetailSlopes(m, detail, ofMean, ofAmplitude);
    }
    for (int j = 0; j < matrix.length; j++) {
      if (!batch.model.fitted(j)) {
        continue;
      }
      detail.basis().detrend(ofMean[j]);
      detail.basis().detrend(ofAmplitude[j]);
      detail.whiten(ofMean[j], ofAmplitude[j]);
      addScores(j, ofMean[j], detail.ofMean());
      addScores(j, ofAmplitude[j], detail.ofAmplitude());
      for (int k = 0; ownMatrix && k <= j; k++) {
        matrix[j][k] +=
            SmoothBasis.dot(ofMean[j], ofMean[k]) + SmoothBasis.dot(ofAmplitude[j], ofAmplitude[k]);
      }
    }
  }

  /**
   * The slopes are taken at the smooth A and B, or the fit would flatten the object's own detail.
   */
  private void addDetailSlopes(
      int m, ImageDetail detail, double[][] ofMean, double[][] ofAmplitude) {
    double[] mean = detail.smoothMean();
    double[] amplitude = detail.smoothAmplitude();
    double[] roots = detail.rootWeights();
    double[][] influence = influences[m];
    double[] byMean = new double[size];
    double[] byAmplitude = new double[size];
    for (int i = 0; i < size; i++) {
      double radial = phaseCos[i] * influence[1][i] + phaseSin[i] * influence[2][i];
      byMean[i] = roots[i] * influence[0][i] / mean[i];
      byAmplitude[i] = roots[i] * radial / amplitude[i];
    }
    double[][] slopes = slopes(m, mean, amplitude);
    for (int term = 0; term < TERMS; term++) {
      batch.addProduct(byMean, slopes[term], ofMean[index(term, m)]);
      batch.addProduct(byAmplitude, slopes[term], ofAmplitude[index(term, m)]);
    }
  }

  /**
   * Differentiates a frame's light by each kind of parameter, for pixels that have their own phase
   * and the given A and B.
   */
  private double[][] slopes(int m, double[] mean, double[] amplitude) {
    double[][] slopes = new double[TERMS][size];
    double[] byStep = slopes[Term.STEP.place];
    double[] light = slopes[Term.EXPOSURE.place];
    double[] cos = batch.cos[m];
    double[] sin = batch.sin[m];
    for (int i = 0; i < size; i++) {
      byStep[i] = amplitude[i] * (phaseSin[i] * cos[i] - phaseCos[i] * sin[i]);
      light[i] = mean[i] + amplitude[i] * (phaseCos[i] * cos[i] + phaseSin[i] * sin[i]);
    }
    batch.addProduct(byStep, lit.x, slopes[Term.TILT_X.place]);
    batch.addProduct(byStep, lit.y, slopes[Term.TILT_Y.place]);
    double[] byGamma = slopes[Term.GAMMA.place];
    double logExposure = batch.model.get(Term.EXPOSURE, m);
    for (int i = 0; i < size; i++) {
      double positive = Math.max(light[i], 1e-3);
      byGamma[i] = positive * (roughLog(positive) + logExposure);
    }
    double[] byReflection = slopes[Term.REFLECTION.place];
    double rho = batch.model.reflection();
    for (int i = 0; i < size; i++) {
      double along = phaseCos[i] * batch.shiftCos[m][i] + phaseSin[i] * batch.shiftSin[m][i];
      double airy = 1 + rho * rho - 2 * rho * along;
      byReflection[i] = amplitude[i] * (2 * (along - rho) * (along - rho) - airy) / (airy * airy);
    }
    return slopes;
  }

  /** Borchardt's formula is quick, and within 1 % from 0.1 to 10. A slope needs no more. */
  private static double roughLog(double value) {
    return 6 * (value - 1) / (value + 1 + 4 * Math.sqrt(value));
  }

  private void addScores(int parameter, double[] slopes, double[] residuals) {
    for (int patch = 0; patch < scores.length; patch++) {
      scores[patch][parameter] +=
          SmoothBasis.dot(slopes, residuals, lit.start(patch), lit.start(patch + 1));
    }
  }

  private int index(int term, int frame) {
    return term < Term.OF_A_FRAME ? term * frames + frame : Term.OF_A_FRAME * (frames - 1) + term;
  }
}
