package org.punctum.core.bench;

import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.OpticalAxis;

/**
 * The spectrum of the evenly lit anchor, R(f) = e^(−2πi·f·x₀)·2π∫w(ρ)·J₀(2π|f|ρ)·ρ dρ.
 *
 * <p>The Hankel transform is tabulated as the cosine transform of the lens's projection on a line,
 * which needs no Bessel function. With the line's points at a·sin φ the integrand is smooth and
 * periodic in φ, so the midpoint rule converges exponentially.
 */
final class AnchorSpectrum {
  /** Entries in each period of R's finest ripple. Interpolation then errs by 3e-4 of that. */
  private static final int ENTRIES_PER_RIPPLE = 128;

  /** In cycles a pixel. The corners of a padded frame lie within it unless the axis is far off. */
  private static final double HIGHEST_FREQUENCY = 1.1;

  private final double field;
  private final double entriesPerCycle;
  private final double[] re;
  private final double[] im;

  AnchorSpectrum(Bench bench) {
    Bench.Anchor disc = bench.anchor();
    double radius = disc.radius();
    field = bench.fieldOfView();
    entriesPerCycle = ENTRIES_PER_RIPPLE * radius;
    re = new double[(int) (HIGHEST_FREQUENCY * entriesPerCycle) + 2];
    im = new double[re.length];
    int nodes = 16 + (int) (2 * radius * HIGHEST_FREQUENCY);
    double step = Math.PI / 2 / nodes;
    Complex halfChord = Complex.ZERO;
    double reached = 0;
    for (int node = nodes - 1; node >= 0; node--) {
      double along = radius * Math.sin((node + 0.5) * step);
      double across = radius * Math.cos((node + 0.5) * step);
      halfChord = halfChord.plus(integral(disc, reached, across));
      reached = across;
      addCosine(
          halfChord.times(Complex.polar(4 * across * step, disc.phaseAt(along))),
          2 * Math.PI * along / entriesPerCycle);
    }
  }

  /** R on the grid, for one photon on each modulator pixel. */
  FloatField on(BenchGrid grid, OpticalAxis axis) {
    int width = grid.columns.size;
    double[] across = new double[width];
    double[] turnRe = new double[width];
    double[] turnIm = new double[width];
    for (int column = 0; column < width; column++) {
      across[column] = grid.columns.fromAxis(column, axis.across()) / field;
      turnRe[column] = Math.cos(2 * Math.PI * across[column] * grid.columns.anchor);
      turnIm[column] = -Math.sin(2 * Math.PI * across[column] * grid.columns.anchor);
    }
    FloatField spectrum = FloatField.zeros(grid.length());
    for (int row = 0; row < grid.rows.size; row++) {
      double down = grid.rows.fromAxis(row, axis.down()) / field;
      Complex turn = Complex.polar(1 / field, -2 * Math.PI * down * grid.rows.anchor);
      for (int column = 0; column < width; column++) {
        double place = entriesPerCycle * Math.sqrt(down * down + across[column] * across[column]);
        int entry = (int) place;
        if (entry + 1 < re.length) {
          double a = re[entry] + (place - entry) * (re[entry + 1] - re[entry]);
          double b = im[entry] + (place - entry) * (im[entry + 1] - im[entry]);
          double c = turn.re() * turnRe[column] - turn.im() * turnIm[column];
          double d = turn.re() * turnIm[column] + turn.im() * turnRe[column];
          spectrum.re()[row * width + column] = (float) (a * c - b * d);
          spectrum.im()[row * width + column] = (float) (a * d + b * c);
        }
      }
    }
    return spectrum;
  }

  /** The lens's Fresnel integral over a short stretch, by Simpson's rule. */
  private static Complex integral(Bench.Anchor disc, double from, double to) {
    int steps = 16;
    double step = (to - from) / steps;
    Complex sum = Complex.ZERO;
    for (int i = 0; i <= steps; i++) {
      int weight = i == 0 || i == steps ? 1 : 2 + 2 * (i % 2);
      sum = sum.plus(Complex.polar(weight * step / 3, disc.phaseAt(from + i * step)));
    }
    return sum;
  }

  /** Adds weight·cos(angle·entry) to each entry, by Chebyshev's recurrence. */
  private void addCosine(Complex weight, double angle) {
    double previous = Math.cos(angle);
    double twice = 2 * previous;
    double cosine = 1;
    for (int entry = 0; entry < re.length; entry++) {
      re[entry] += weight.re() * cosine;
      im[entry] += weight.im() * cosine;
      double next = twice * cosine - previous;
      previous = cosine;
      cosine = next;
    }
  }
}
