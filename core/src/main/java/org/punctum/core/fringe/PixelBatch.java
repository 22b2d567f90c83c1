package org.punctum.core.fringe;

import java.util.Arrays;
import org.punctum.core.block.EntryVariance;
import org.punctum.core.fringe.FrameModel.Term;

/**
 * Solves a batch of pixels under a {@link FrameModel}. With the response and the exposure undone, a
 * pixel's light is A + C·cos θ + S·sin θ, where C + iS = 2z. That is fitted by weighted least
 * squares, in loops over the pixels that vectorise. All arrays are in units of the model's level.
 */
public final class PixelBatch {
  /** The Gauss–Newton steps that follow the fit of a sinusoid, if the fringes have harmonics. */
  private static final int PASSES_WITH_REFLECTIONS = 3;

  /** A pixel whose steps span less than this, by the determinant, is not solved. */
  private static final double LEAST_DETERMINANT = 1e-9;

  final FrameModel model;
  final int frames;

  /** cos θ and sin θ, for each frame and pixel. */
  final double[][] shiftCos;

  final double[][] shiftSin;

  /** How the light changes with C and with S. Without reflections, these are the same arrays. */
  final double[][] cos;

  final double[][] sin;
  final double[][] weight;
  final double[] mean;
  final double[] inPhase;
  final double[] quadrature;
  int size;

  private final ResponseCurve response;
  private final double[] exposure;
  private final double[][] light;
  private final double[] weights;
  private final double[] meanCos;
  private final double[] meanSin;

  /** The sums of the normal equations for C and S, and then the inverse of their matrix. */
  private final double[] cosCos;

  private final double[] cosSin;
  private final double[] sinSin;

  /**
   * What the model leaves unexplained in one pixel, in the frames' units. Under noise of variance
   * floor + slope·y, the expected sum of squares is floor·freedom + slope·load.
   *
   * @param energy |z|²
   */
  public record Misfit(
      double squares, double freedom, double load, double energy, EntryVariance variance) {}

  PixelBatch(FrameModel model, int capacity) {
    this.model = model;
    frames = model.frames();
    response = model.response();
    exposure = new double[frames];
    Arrays.setAll(exposure, m -> Math.exp(model.get(Term.EXPOSURE, m)));
    shiftCos = new double[frames][capacity];
    shiftSin = new double[frames][capacity];
    cos = model.reflection() == 0 ? shiftCos : new double[frames][capacity];
    sin = model.reflection() == 0 ? shiftSin : new double[frames][capacity];
    weight = new double[frames][capacity];
    light = new double[frames][capacity];
    mean = new double[capacity];
    inPhase = new double[capacity];
    quadrature = new double[capacity];
    weights = new double[capacity];
    meanCos = new double[capacity];
    meanSin = new double[capacity];
    cosCos = new double[capacity];
    cosSin = new double[capacity];
    sinSin = new double[capacity];
  }

  /** Returns the solved pixels of a sample. */
  public static PixelBatch of(FrameModel model, PixelSample sample) {
    PixelBatch batch = new PixelBatch(model, sample.size());
    for (int m = 0; m < batch.frames; m++) {
      batch.findShifts(m, sample);
    }
    batch.solve(sample.values(), sample.size());
    return batch;
  }

  void tabulateResponse() {
    if (!response.linear()) {
      response.tabulate();
    }
  }

  /** Solves pixels whose shifts are in place. Unsolved ones are NaN. */
  void solve(double[][] values, int count) {
    size = count;
    for (int m = 0; m < frames; m++) {
      linearise(values[m], exposure[m], light[m], weight[m]);
    }
    fit(shiftCos, shiftSin);
    for (int pass = 0; model.reflection() != 0 && pass < PASSES_WITH_REFLECTIONS; pass++) {
      differentiateFringes();
      fit(cos, sin);
    }
  }

  public boolean solved(int i) {
    return Double.isFinite(mean[i]);
  }

  /** B, the amplitude of the fringes. */
  double amplitude(int i) {
    return Math.sqrt(inPhase[i] * inPhase[i] + quadrature[i] * quadrature[i]);
  }

  /** What is left of a frame's light after the fit. */
  double residual(int m, int i) {
    return light[m][i] - mean[i] - inPhase[i] * cos[m][i] - quadrature[i] * sin[m][i];
  }

  /** The weighted sum of the squared residuals. */
  double chiSquared(int i) {
    double sum = 0;
    for (int m = 0; m < frames; m++) {
      double residual = residual(m, i);
      sum += weight[m][i] * residual * residual;
    }
    return sum;
  }

  /** The mean χ² of a spare value, or NaN if there are too few. */
  double meanChiSquared() {
    double[] squares = new double[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      int freedom = freedom(i);
      if (solved(i) && freedom > 0) {
        squares[count++] = chiSquared(i) / freedom;
      }
    }
    return count > size / 8 ? Outliers.mean(Arrays.copyOf(squares, count)) : Double.NaN;
  }

  /** The NMSE of these pixels if their residuals are noise, or NaN if they have none. */
  double noiseError() {
    double variance = 0;
    double energy = 0;
    for (int i = 0; i < size; i++) {
      if (solved(i)) {
        variance += variance(i);
        energy += inPhase[i] * inPhase[i] + quadrature[i] * quadrature[i];
      }
    }
    return meanChiSquared() * variance / energy;
  }

  /** The number of values less the number of unknowns. */
  int freedom(int i) {
    int freedom = -3;
    for (int m = 0; m < frames; m++) {
      freedom += weight[m][i] > 0 ? 1 : 0;
    }
    return freedom;
  }

  /** The variance of C + iS under the noise by which the model weighs. */
  double variance(int i) {
    return cosCos[i] + sinSin[i];
  }

  double meanWeight(int i) {
    return weights[i] / (freedom(i) + 3);
  }

  /** The variance of C + iS over that of one frame's light. Even steps give 4/M. */
  double noiseGain(int i) {
    return variance(i) * meanWeight(i);
  }

  /** How much each frame's light moves A, C and S, at each pixel; zero at an unsolved one. */
  double[][][] influences() {
    double[][][] influences = new double[frames][3][size];
    for (int m = 0; m < frames; m++) {
      for (int i = 0; i < size; i++) {
        if (solved(i)) {
          findInfluence(m, i, influences[m], i);
        }
      }
    }
    return influences;
  }

  private void findInfluence(int m, int i, double[][] into, int at) {
    double c = weight[m][i] * (cos[m][i] - meanCos[i]);
    double s = weight[m][i] * (sin[m][i] - meanSin[i]);
    double onC = cosCos[i] * c + cosSin[i] * s;
    double onS = cosSin[i] * c + sinSin[i] * s;
    into[0][at] = weight[m][i] / weights[i] - meanCos[i] * onC - meanSin[i] * onS;
    into[1][at] = onC;
    into[2][at] = onS;
  }

  /** The value, in the frames' units, of the fitted pixel with its fringes scaled by a factor. */
  double value(int m, int i, double fringeFactor) {
    double wave = fringeFactor * (inPhase[i] * cos[m][i] + quadrature[i] * sin[m][i]);
    return model.level() * response.value(exposure[m] * (mean[i] + wave));
  }

  /** Describes a solved pixel, with z divided by the reference's amplitude. */
  public Misfit misfit(int i, double reference) {
    double[][] influence = new double[3][frames];
    double amplitude = amplitude(i);
    double c = amplitude > 0 ? inPhase[i] / amplitude : 1;
    double s = amplitude > 0 ? quadrature[i] / amplitude : 0;
    double[] radial = new double[frames];
    double[] tangential = new double[frames];
    double[] fitted = new double[frames];
    double level = model.level();
    double squares = 0;
    double load = 0;
    for (int m = 0; m < frames; m++) {
      if (weight[m][i] > 0) {
        findInfluence(m, i, influence, m);
        fitted[m] = value(m, i, 1);
        double own = exposure[m] * light[m][i];
        double slope = exposure[m] * response.slope(response.value(own), own);
        double residual = residual(m, i) * slope * level;
        double leverage =
            influence[0][m] + cos[m][i] * influence[1][m] + sin[m][i] * influence[2][m];
        squares += residual * residual;
        load += (1 - leverage) * Math.max(fitted[m], 0);
        radial[m] = (c * influence[1][m] + s * influence[2][m]) / (2 * slope * reference);
        tangential[m] = (c * influence[2][m] - s * influence[1][m]) / (2 * slope * reference);
      }
    }
    double modulus = amplitude * level / (2 * reference);
    return new Misfit(
        squares,
        freedom(i),
        load,
        modulus * modulus,
        EntryVariance.through(radial, tangential, fitted));
  }

  private void findShifts(int m, PixelSample sample) {
    if (model.get(Term.TILT_X, m) == 0 && model.get(Term.TILT_Y, m) == 0) {
      Arrays.fill(shiftCos[m], Math.cos(model.shift(m, 0, 0)));
      Arrays.fill(shiftSin[m], Math.sin(model.shift(m, 0, 0)));
      return;
    }
    for (int i = 0; i < sample.size(); i++) {
      double shift =
          model.shift(
              m,
              model.columns().coordinate(sample.column(i)),
              model.rows().coordinate(sample.row(i)));
      shiftCos[m][i] = Math.cos(shift);
      shiftSin[m][i] = Math.sin(shift);
    }
  }

  /** Undoes the response and the exposure. A lost value gets no weight. */
  private void linearise(double[] values, double gain, double[] into, double[] weighs) {
    double unit = 1 / model.level();
    for (int i = 0; i < size; i++) {
      into[i] = values[i] * unit;
    }
    response.invert(into, weighs, size);
    double inverse = 1 / gain;
    for (int i = 0; i < size; i++) {
      into[i] *= inverse;
      weighs[i] *= gain * gain;
    }
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(values[i])) {
        into[i] = 0;
        weighs[i] = 0;
      }
    }
  }

  private void invert() {
    for (int i = 0; i < size; i++) {
      double total = weights[i];
      double share = 1 / total;
      double c = meanCos[i] * share;
      double s = meanSin[i] * share;
      double cc = cosCos[i] * share - c * c;
      double cs = cosSin[i] * share - c * s;
      double ss = sinSin[i] * share - s * s;
      double determinant = cc * ss - cs * cs;
      double scale = determinant > LEAST_DETERMINANT ? share / determinant : Double.NaN;
      meanCos[i] = c;
      meanSin[i] = s;
      cosCos[i] = ss * scale;
      cosSin[i] = -cs * scale;
      sinSin[i] = cc * scale;
    }
  }

  private void fit(double[][] byC, double[][] byS) {
    for (double[] sums :
        new double[][] {
          weights, meanCos, meanSin, cosCos, cosSin, sinSin, mean, inPhase, quadrature
        }) {
      Arrays.fill(sums, 0);
    }
    for (int m = 0; m < frames; m++) {
      add(weight[m], weights);
      addProduct(weight[m], byC[m], meanCos);
      addProduct(weight[m], byS[m], meanSin);
      addProduct(weight[m], byC[m], byC[m], cosCos);
      addProduct(weight[m], byC[m], byS[m], cosSin);
      addProduct(weight[m], byS[m], byS[m], sinSin);
      addProduct(weight[m], light[m], mean);
      addProduct(weight[m], light[m], byC[m], inPhase);
      addProduct(weight[m], light[m], byS[m], quadrature);
    }
    invert();
    for (int i = 0; i < size; i++) {
      double c = inPhase[i] - meanCos[i] * mean[i];
      double s = quadrature[i] - meanSin[i] * mean[i];
      inPhase[i] = cosCos[i] * c + cosSin[i] * s;
      quadrature[i] = cosSin[i] * c + sinSin[i] * s;
      mean[i] = mean[i] / weights[i] - meanCos[i] * inPhase[i] - meanSin[i] * quadrature[i];
    }
  }

  /**
   * B·f(φ − θ) is homogeneous in C and S, so it equals C and S times its derivatives by them
   * (Euler). A fit by those derivatives is thus a Gauss–Newton step.
   */
  private void differentiateFringes() {
    // The next fit overwrites C and S, so they may become cos φ and sin φ.
    for (int i = 0; i < size; i++) {
      double amplitude = amplitude(i);
      inPhase[i] = amplitude > 0 ? inPhase[i] / amplitude : 1;
      quadrature[i] = amplitude > 0 ? quadrature[i] / amplitude : 0;
    }
    for (int m = 0; m < frames; m++) {
      differentiateFringes(shiftCos[m], shiftSin[m], cos[m], sin[m]);
    }
  }

  /** Works in place and in three loops, so that each is small enough to vectorise. */
  private void differentiateFringes(double[] ofCos, double[] ofSin, double[] byC, double[] byS) {
    double rho = model.reflection();
    double[] c = inPhase;
    double[] s = quadrature;
    for (int i = 0; i < size; i++) {
      byC[i] = c[i] * ofCos[i] + s[i] * ofSin[i];
      byS[i] = s[i] * ofCos[i] - c[i] * ofSin[i];
    }
    for (int i = 0; i < size; i++) {
      double airy = 1 / (1 + rho * rho - 2 * rho * byC[i]);
      byC[i] = (byC[i] - rho) * airy;
      byS[i] *= (1 - rho * rho) * airy * airy;
    }
    for (int i = 0; i < size; i++) {
      double wave = byC[i];
      double fall = byS[i];
      byC[i] = wave * c[i] + fall * s[i];
      byS[i] = wave * s[i] - fall * c[i];
    }
  }

  // Each of these loops is kept small, because the compiler vectorises no large one.

  private void add(double[] a, double[] sums) {
    for (int i = 0; i < size; i++) {
      sums[i] += a[i];
    }
  }

  void addProduct(double[] a, double[] b, double[] sums) {
    for (int i = 0; i < size; i++) {
      sums[i] += a[i] * b[i];
    }
  }

  private void addProduct(double[] a, double[] b, double[] c, double[] sums) {
    for (int i = 0; i < size; i++) {
      sums[i] += a[i] * b[i] * c[i];
    }
  }
}
