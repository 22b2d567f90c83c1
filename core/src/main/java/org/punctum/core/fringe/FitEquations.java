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
  /** A pixel's weight falls once its squared misfit is this many times the usual one. */
  private static final double OUTLYING = 12;

  /** The lower triangle of JᵀWJ. */
  final double[][] matrix;

  /** Each patch's share of JᵀWr. Their scatter gives the errors, even if the detail is not white. */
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
    misfit = misfit(batch);
    if (misfit >= 0) {
      double floor = batch.model.noise().floor();
      addResiduals(Math.max(misfit, FrameModel.LEAST_NOISE * FrameModel.LEAST_NOISE / floor));
    }
    if (degree != FringePattern.TOO_FEW) {
      addDetail(degree);
    }
  }

  /** The mean χ² of a spare value, with outliers counted as if they were just short of one. */
  static double misfit(PixelBatch batch) {
    double[] squares = new double[batch.size];
    int count = 0;
    for (int i = 0; i < batch.size; i++) {
      if (batch.solved(i) && batch.freedom(i) > 0) {
        squares[count++] = batch.chiSquared(i) / batch.freedom(i);
      }
    }
    return count > batch.size / 8 ? robustMean(Arrays.copyOf(squares, count)) : Double.NaN;
  }

  private static double robustMean(double[] squares) {
    double mean = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 5; round++) {
      double sum = 0;
      for (double square : squares) {
        sum += Math.min(square, OUTLYING * mean);
      }
      mean = sum / squares.length;
    }
    return mean;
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
        double weight = 1 / Math.max(variance, batch.chiSquared(i) / freedom / OUTLYING);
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
  private void findRemainder(int m, int n, double[][][] influence, double[] weights, double[] into) {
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
    Detail detail = Detail.of(lit, batch, degree, OUTLYING);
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

  /** The slopes are taken at the smooth A and B, or the fit would flatten the object's own detail. */
  private void findDetailSlopes(int i, Detail detail, double[][] ofMean, double[][] ofAmplitude) {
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
      slopes[Term.STEP.ordinal()][m] = byStep;
      slopes[Term.EXPOSURE.ordinal()][m] = light;
      slopes[Term.TILT_X.ordinal()][m] = byStep * lit.x[i];
      slopes[Term.TILT_Y.ordinal()][m] = byStep * lit.y[i];
      slopes[Term.GAMMA.ordinal()][m] =
          positive * (Math.log(positive) + batch.model.get(Term.EXPOSURE, m));
      slopes[Term.REFLECTION.ordinal()][m] =
          amplitude * (2 * (cos - rho) * (cos - rho) - airy) / (airy * airy);
    }
  }

  private int index(int term, int frame) {
    return term < Term.OF_A_FRAME ? term * frames + frame : local + term - Term.OF_A_FRAME;
  }

  /**
   * What is left of ln A and ln B when polynomials are taken away, weighted and whitened. The
   * logarithm of a Gaussian beam is such a polynomial.
   */
  private record Detail(
      SmoothBasis basis,
      double[] rootWeights,
      double[] smoothMean,
      double[] smoothAmplitude,
      double[] ofMean,
      double[] ofAmplitude,
      double[] whitening) {
    private static final double LEAST_VARIANCE = 1e-9;

    /** A first pass finds the weights, which are lower for noisy pixels and for outliers. */
    static Detail of(LitPixels lit, PixelBatch batch, int degree, double outlying) {
      double[] roots = new double[batch.size];
      Arrays.setAll(roots, i -> batch.mean[i] > 0 && batch.amplitude(i) > 0 ? 1 : 0);
      Detail even = weighted(lit, batch, degree, roots);
      double[] noise = new double[batch.size];
      double[] squares = new double[batch.size];
      for (int i = 0; i < batch.size; i++) {
        double amplitude = even.smoothAmplitude[i];
        noise[i] = roots[i] > 0 ? batch.variance(i) / (amplitude * amplitude) : 0;
        squares[i] = even.ofMean[i] * even.ofMean[i] + even.ofAmplitude[i] * even.ofAmplitude[i];
      }
      double usualNoise = robustMean(noise);
      double limit = outlying / 2 * robustMean(squares) + Double.MIN_NORMAL;
      Arrays.setAll(
          roots,
          i -> roots[i] / Math.sqrt(Math.max(1 + noise[i] / usualNoise, 2 * squares[i] / limit)));
      return weighted(lit, batch, degree, roots);
    }

    private static Detail weighted(LitPixels lit, PixelBatch batch, int degree, double[] roots) {
      int size = batch.size;
      SmoothBasis basis = new SmoothBasis(lit.x, lit.y, roots, degree);
      double[] a = new double[size];
      double[] b = new double[size];
      Arrays.setAll(a, i -> roots[i] > 0 ? roots[i] * Math.log(batch.mean[i]) : 0);
      Arrays.setAll(b, i -> roots[i] > 0 ? roots[i] * Math.log(batch.amplitude(i)) : 0);
      int freedom = size - basis.size();
      double aa = basis.detrend(a) / freedom + LEAST_VARIANCE;
      double bb = basis.detrend(b) / freedom + LEAST_VARIANCE;
      double ab = SmoothBasis.dot(a, b) / freedom;
      double[] mean = new double[size];
      double[] amplitude = new double[size];
      Arrays.setAll(mean, i -> batch.mean[i] * Math.exp(-a[i] / roots[i]));
      Arrays.setAll(amplitude, i -> batch.amplitude(i) * Math.exp(-b[i] / roots[i]));
      double[] whitening = {1 / Math.sqrt(aa), ab / aa, 1 / Math.sqrt(bb - ab * ab / aa)};
      Detail detail = new Detail(basis, roots, mean, amplitude, a, b, whitening);
      detail.whiten(a, b);
      return detail;
    }

    /** Takes from the amplitude's detail what the mean's explains, and scales both to variance 1. */
    void whiten(double[] mean, double[] amplitude) {
      for (int i = 0; i < mean.length; i++) {
        amplitude[i] = (amplitude[i] - whitening[1] * mean[i]) * whitening[2];
        mean[i] *= whitening[0];
      }
    }
  }
}
