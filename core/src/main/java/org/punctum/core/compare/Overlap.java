package org.punctum.core.compare;

import java.io.Serializable;
import org.punctum.core.signal.ComplexSamples;

/**
 * How an estimate y lies against a truth x: y = c·x + r, with r orthogonal to x. The least error
 * over a global phase is then min ‖y − e^(iθ)·x‖² = ‖r‖² + (|c| − 1)²·‖x‖².
 *
 * <p>The usual ‖x‖² + ‖y‖² − 2·|⟨x, y⟩| cancels to noise below an NMSE of 1e-16. This sum of
 * squares holds to 1e-30, and pieces merge like the mean and variance of Chan, Golub and LeVeque
 * (1983). Norms are kept instead of energies, so that no scale overflows.
 *
 * @param truthNorm ‖x‖
 * @param factorRe Re c
 * @param factorIm Im c
 * @param residualNorm ‖r‖
 */
public record Overlap(double truthNorm, double factorRe, double factorIm, double residualNorm)
    implements Serializable {
  /** The overlap of no pixels. */
  public static final Overlap EMPTY = new Overlap(0, 0, 0, 0);

  public static Overlap of(ComplexSamples estimate, ComplexSamples truth) {
    if (estimate.length() != truth.length()) {
      throw new IllegalArgumentException(
          "the estimate has " + estimate.length() + " values and the truth " + truth.length());
    }
    return of(estimate, 0, truth, 0, truth.length());
  }

  /** Compares {@code count} values of each, from the given indices on. */
  public static Overlap of(
      ComplexSamples estimate, int estimateFrom, ComplexSamples truth, int truthFrom, int count) {
    Scaled y = Scaled.of(estimate, estimateFrom, count);
    Scaled x = Scaled.of(truth, truthFrom, count);
    // The second pass measures the residual itself and corrects the first pass's rounding.
    Overlap first = project(y, x, count, 0, 0);
    Overlap second = project(y, x, count, first.factorRe, first.factorIm);
    double explained = Math.hypot(second.factorRe, second.factorIm) * second.truthNorm;
    double residual = second.residualNorm;
    double ratio = x.scale / y.scale;
    return new Overlap(
        second.truthNorm / x.scale,
        (first.factorRe + second.factorRe) * ratio,
        (first.factorIm + second.factorIm) * ratio,
        Math.sqrt(Math.max(0, (residual - explained) * (residual + explained))) / y.scale);
  }

  /** Returns ‖x‖, ⟨x, d⟩/‖x‖² and ‖d‖ for the difference d = y − (re + i·im)·x. */
  private static Overlap project(Scaled y, Scaled x, int count, double re, double im) {
    double energy = 0;
    double innerRe = 0;
    double innerIm = 0;
    double difference = 0;
    for (int i = 0; i < count; i++) {
      double xRe = x.re(i);
      double xIm = x.im(i);
      double dRe = y.re(i) - (re * xRe - im * xIm);
      double dIm = y.im(i) - (re * xIm + im * xRe);
      energy += xRe * xRe + xIm * xIm;
      innerRe += xRe * dRe + xIm * dIm;
      innerIm += xRe * dIm - xIm * dRe;
      difference += dRe * dRe + dIm * dIm;
    }
    double divisor = energy == 0 ? 1 : energy;
    return new Overlap(
        Math.sqrt(energy), innerRe / divisor, innerIm / divisor, Math.sqrt(difference));
  }

  /** Returns the overlap of this one's pixels together with the other's. */
  public Overlap merge(Overlap other) {
    if (other.truthNorm > truthNorm) {
      return other.merge(this);
    }
    double norm = Math.hypot(truthNorm, other.truthNorm);
    double share = norm == 0 ? 0 : other.truthNorm / norm;
    double stepRe = other.factorRe - factorRe;
    double stepIm = other.factorIm - factorIm;
    double disagreement = Math.hypot(stepRe, stepIm) * share * truthNorm;
    return new Overlap(
        norm,
        factorRe + stepRe * share * share,
        factorIm + stepIm * share * share,
        Math.hypot(Math.hypot(residualNorm, other.residualNorm), disagreement));
  }

  /** Returns min ‖y − e^(iθ)·x‖. */
  public double errorNorm() {
    return Math.hypot(residualNorm, (Math.hypot(factorRe, factorIm) - 1) * truthNorm);
  }

  /** Returns the θ for which e^(iθ)·truth is nearest to the estimate. */
  public double phase() {
    return Math.atan2(factorIm, factorRe);
  }

  /**
   * Returns the squared error after the best global phase, over the truth's energy. Against a truth
   * of zeros that is 0 for zeros and infinite otherwise. It is NaN if any value is not finite.
   */
  public double nmse() {
    double error = errorNorm();
    return error == 0 ? 0 : (error / truthNorm) * (error / truthNorm);
  }

  /** Values times the power of two that brings the largest near 1, which rounds nothing. */
  private record Scaled(ComplexSamples values, int from, double scale) {
    static Scaled of(ComplexSamples values, int from, int count) {
      double largest = 0;
      for (int i = from; i < from + count; i++) {
        double size = Math.max(Math.abs(values.re().get(i)), Math.abs(values.im().get(i)));
        largest = Math.max(largest, size);
      }
      double scale = largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest));
      return new Scaled(values, from, Double.isFinite(largest) ? scale : Double.NaN);
    }

    double re(int index) {
      return values.re().get(from + index) * scale;
    }

    double im(int index) {
      return values.im().get(from + index) * scale;
    }
  }
}
