package org.punctum.core.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.compare.Overlap;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.SignalSolver.Solution;

/**
 * Φ with two sets of masks, which works on any shape. The error is predicted by solving frames that
 * are drawn from the result with the measured noise.
 */
final class PhiGridSolver {
  /** Besides a copy of the frames and a drawn one, so many doubles are held for each pixel. */
  private static final int DOUBLES = 18;

  /** A result with a larger predicted NMSE is degraded. */
  private static final double NOISY = 0.1;

  /** In simulations, no region's phase slipped by a turn with fewer ambiguous links than this. */
  private static final double AMBIGUOUS = 1e-4;

  /** The links may disagree so many times more than the noise explains. */
  private static final double TOLERATED_CLOSURE = 3;

  /** A smaller share of the energy, or of an exposure, is not worth a warning. */
  private static final double HARMLESS = 1e-3;

  /** Rounding alone leaves about this NMSE in floats. */
  private static final double ROUNDING = 1e-10;

  private PhiGridSolver() {}

  static long workingBytes(Shape shape, int frames) {
    return shape.pixels() * Double.BYTES * (DOUBLES + 2L * frames);
  }

  static Solution solve(
      SolverSettings settings, Shape shape, List<Samples> stored, Fourier fourier) {
    PhiGrid.Frames frames = centered(settings, shape, stored);
    RankOneResiduals residuals = new RankOneResiduals(frames);
    PhiGrid grid = PhiGrid.stitch(frames, residuals.noise());
    Quality quality = assess(frames, residuals, grid);

    Precision precision = stored.get(0).precision();
    int pixels = (int) shape.pixels();
    ComplexSamples signal = ComplexSamples.allocate(precision, pixels);
    IndexMap place = IndexMap.roll(shape, -(shape.height() / 2), -(shape.width() / 2));
    for (int i = 0; i < pixels; i++) {
      signal.set((int) place.apply(i), grid.spectrum().re().get(i), grid.spectrum().im().get(i));
    }
    fourier.inverse(shape, signal);
    return Solution.withEvenVariance(shape, signal, settings.variance(), quality);
  }

  private static PhiGrid.Frames centered(
      SolverSettings settings, Shape shape, List<Samples> stored) {
    IndexMap place =
        settings.setup().centered()
            ? IndexMap.identity()
            : IndexMap.roll(shape, shape.height() / 2, shape.width() / 2);
    double[][] values = new double[stored.size()][(int) shape.pixels()];
    for (int frame = 0; frame < values.length; frame++) {
      for (int i = 0; i < values[frame].length; i++) {
        double value = stored.get(frame).get(i);
        values[frame][(int) place.apply(i)] = value <= settings.saturation() ? value : Double.NaN;
      }
    }
    return new PhiGrid.Frames(
        (int) shape.height(), (int) shape.width(), new Lifting(settings.setup().masks()), values);
  }

  private static Quality assess(PhiGrid.Frames frames, RankOneResiduals residuals, PhiGrid grid) {
    NoiseModel noise = residuals.noise();
    ComplexSamples spectrum = grid.spectrum();
    PhiGrid again = PhiGrid.stitch(draw(frames, spectrum, noise), noise);
    double closure = grid.closureError() / again.closureError();
    double noisy = Overlap.of(again.spectrum(), spectrum).nmse() * (closure > 1 ? closure : 1);
    double pixels = spectrum.length();
    int lost = grid.lost().cardinality();
    double nmse = Math.min(noisy + 2 * grid.loose() + lost / pixels, 2);

    List<String> reasons = new ArrayList<>();
    double exposure = residuals.exposureError();
    if (exposure > HARMLESS) {
      reasons.add(
          String.format(
              Locale.ROOT,
              "the frames do not fit the masks, as if an exposure were wrong by %.2g %%; check the"
                  + " order of the frames, and `exposure`",
              100 * exposure));
    } else if (closure > TOLERATED_CLOSURE && noisy > ROUNDING) {
      reasons.add(
          "the phase steps down the rows and along them disagree; the first half of the frames"
              + " must have the ramp along the row index");
    } else if (noisy > NOISY || grid.ambiguous() > AMBIGUOUS) {
      reasons.add(
          String.format(
              Locale.ROOT,
              "the noise is too strong: the predicted NMSE is %.2g, and whole regions may have a wrong phase; use more light, or psi",
              nmse));
    }
    if (grid.loose() > HARMLESS) {
      reasons.add("lost or dark pixels cut the spectrum into pieces whose phases are unrelated");
    }
    if (lost > 0) {
      reasons.add(Assessment.unsolvedReason(lost));
    }
    return new Quality(
        reasons.isEmpty() ? Status.OK : Status.DEGRADED,
        Assessment.joined(reasons),
        Complex.at(spectrum, frames.height() / 2 * frames.width() + frames.width() / 2).modulus(),
        Math.sqrt(noise.variance(residuals.meanValue())),
        nmse,
        nmse * spectrum.energy() / (pixels * pixels),
        lost,
        Math.max(damaged(frames) - lost, 0),
        List.of(),
        null);
  }

  private static int damaged(PhiGrid.Frames frames) {
    int count = 0;
    for (int i = 0; i < frames.links() / 2; i++) {
      double sum = 0;
      for (double[] frame : frames.values()) {
        sum += frame[i];
      }
      count += Double.isFinite(sum) ? 0 : 1;
    }
    return count;
  }

  /** The seed is fixed, so that the same frames always get the same quality. */
  private static PhiGrid.Frames draw(PhiGrid.Frames like, ComplexSamples truth, NoiseModel noise) {
    NormalizedGaussianSampler normal =
        ZigguratSampler.NormalizedGaussian.of(RandomSource.XO_RO_SHI_RO_128_PP.create(0L));
    Lifting lifting = like.lifting();
    double[][] values = new double[like.values().length][truth.length()];
    for (int link = 0; link < like.links(); link++) {
      Complex first = Complex.at(truth, link / 2);
      Complex second = like.end(link) < 0 ? first : Complex.at(truth, like.end(link));
      for (int mask = 0; mask < lifting.count(); mask++) {
        int frame = like.firstFrame(link) + mask;
        double mean = lifting.masks().get(mask).intensity(first, second);
        values[frame][link / 2] =
            Double.isFinite(like.values()[frame][link / 2])
                ? mean + Math.sqrt(noise.variance(mean)) * normal.sample()
                : Double.NaN;
      }
    }
    return new PhiGrid.Frames(like.height(), like.width(), lifting, values);
  }
}
