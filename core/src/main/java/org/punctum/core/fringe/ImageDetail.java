package org.punctum.core.fringe;

import java.util.Arrays;

/**
 * What is left of ln A and ln B when polynomials are taken away, weighted and whitened. The
 * logarithm of a Gaussian beam is such a polynomial.
 */
record ImageDetail(
    SmoothBasis basis,
    double[] rootWeights,
    double[] smoothMean,
    double[] smoothAmplitude,
    double[] ofMean,
    double[] ofAmplitude,
    double[] whitening) {
  private static final double LEAST_VARIANCE = 1e-9;

  /** A first pass finds the weights, which are lower for noisy pixels and for outliers. */
  static ImageDetail of(LitPixels lit, PixelBatch batch, int degree) {
    double[] roots = new double[batch.size];
    Arrays.setAll(roots, i -> batch.mean[i] > 0 && batch.amplitude(i) > 0 ? 1 : 0);
    ImageDetail even = weighted(lit, batch, degree, roots);
    double[] noise = new double[batch.size];
    double[] squares = new double[batch.size];
    for (int i = 0; i < batch.size; i++) {
      double amplitude = even.smoothAmplitude[i];
      noise[i] = roots[i] > 0 ? batch.variance(i) / (amplitude * amplitude) : 0;
      squares[i] = even.ofMean[i] * even.ofMean[i] + even.ofAmplitude[i] * even.ofAmplitude[i];
    }
    double usualNoise = Outliers.mean(noise);
    double limit = Outliers.LIMIT / 2 * Outliers.mean(squares) + Double.MIN_NORMAL;
    Arrays.setAll(
        roots,
        i -> roots[i] / Math.sqrt(Math.max(1 + noise[i] / usualNoise, 2 * squares[i] / limit)));
    return weighted(lit, batch, degree, roots);
  }

  private static ImageDetail weighted(LitPixels lit, PixelBatch batch, int degree, double[] roots) {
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
    Arrays.setAll(mean, i -> roots[i] > 0 ? batch.mean[i] * Math.exp(-a[i] / roots[i]) : 1);
    Arrays.setAll(
        amplitude, i -> roots[i] > 0 ? batch.amplitude(i) * Math.exp(-b[i] / roots[i]) : 1);
    double[] whitening = {1 / Math.sqrt(aa), ab / aa, 1 / Math.sqrt(bb - ab * ab / aa)};
    ImageDetail detail = new ImageDetail(basis, roots, mean, amplitude, a, b, whitening);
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
