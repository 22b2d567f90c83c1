package org.punctum.core.fringe;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The phases of some lit pixels, and the tests that compare them with the illumination. */
final class FringePattern {
  /** Says that there are too few fringes to set them apart from the illumination. */
  static final int TOO_FEW = -1;

  /** So much of the power of e^{iφ} must be left when its smooth part is taken away. */
  private static final double LEAST_SHARE = 0.3;

  /** A larger mean of e^{iφ} is an object on a flat background, which may absorb as it delays. */
  private static final double MOST_MEAN = 0.45;

  /** The fringes must explain this share of the detail to be said to show through. */
  private static final double SHOWING = 0.35;

  /** Fringes take all phases alike, so a patch of them rarely has so large a mean of e^{2iφ}. */
  private static final double CROWDED = 0.5;

  /** With more frames, the others still give a phase where two steps meet. */
  private static final int MOST_FRAMES_TO_MEET = 4;

  private static final int FEWEST_IN_PATCH = 32;

  private final PixelBatch solved;
  private final int[] pixels;
  private final double[] x;
  private final double[] y;
  private final double[] cos;
  private final double[] sin;

  private FringePattern(LitPixels lit, PixelBatch solved, int from, int to) {
    this.solved = solved;
    pixels =
        IntStream.range(from, to)
            .filter(i -> solved.amplitude(i) > 0 && solved.mean[i] > 0)
            .toArray();
    x = each(i -> lit.x[i]);
    y = each(i -> lit.y[i]);
    cos = each(i -> solved.inPhase[i] / solved.amplitude(i));
    sin = each(i -> solved.quadrature[i] / solved.amplitude(i));
  }

  /** The degree of the polynomials that may stand for the illumination, or {@link #TOO_FEW}. */
  static int smoothDegree(LitPixels lit, PixelBatch solved) {
    FringePattern all = new FringePattern(lit, solved, 0, lit.size());
    if (1 - all.shareLeft(all.basis(0)) > MOST_MEAN * MOST_MEAN) {
      return TOO_FEW;
    }
    if (all.shareLeft(all.basis(4)) > LEAST_SHARE) {
      return 4;
    }
    return all.shareLeft(all.basis(2)) > LEAST_SHARE ? 2 : TOO_FEW;
  }

  /** The variance of ln B about its smooth part. */
  static double detail(LitPixels lit, PixelBatch solved) {
    FringePattern all = new FringePattern(lit, solved, 0, lit.size());
    return all.basis(4).detrend(all.logAmplitude()) / all.pixels.length;
  }

  /**
   * The NMSE of which fringes in the mean or in the modulation are a sign, or 0 if they show in
   * neither. Each patch is tested by itself, so this finds errors that no plane describes.
   */
  static double showThrough(LitPixels lit, PixelBatch solved) {
    List<Patch> patches =
        IntStream.range(0, LitPixels.PATCHES)
            .mapToObj(
                patch -> new FringePattern(lit, solved, lit.start(patch), lit.start(patch + 1)))
            .map(FringePattern::test)
            .flatMap(Optional::stream)
            .toList();
    int freedom = patches.stream().mapToInt(Patch::freedom).sum();
    if (freedom < lit.size() / 4) {
      return 0;
    }
    Detail mean = patches.stream().map(Patch::mean).reduce(Detail::plus).orElseThrow();
    Detail amplitude = patches.stream().map(Patch::amplitude).reduce(Detail::plus).orElseThrow();
    // An error of this kind is as large in the phase as in the amplitude.
    double error = 2 * Math.max(mean.beyond(SHOWING), amplitude.beyond(SHOWING)) / freedom;
    // Where two steps meet, the phases crowd onto one axis. That shows even through much detail.
    long crowded = patches.stream().filter(patch -> patch.crowding > CROWDED).count();
    long even = patches.stream().filter(patch -> patch.crowding < CROWDED / 2).count();
    boolean meeting =
        solved.frames <= MOST_FRAMES_TO_MEET
            && crowded >= 2
            && even >= 2
            && amplitude.beyond(SHOWING / 6) > 0;
    return Math.max(error, meeting ? (double) crowded / patches.size() / 2 : 0);
  }

  /**
   * The squares of an image's detail, and how much more of them than chance the fringes explain.
   */
  private record Detail(double squares, double explained) {
    Detail plus(Detail other) {
      return new Detail(squares + other.squares, explained + other.explained);
    }

    double beyond(double share) {
      return explained > share * squares ? explained : 0;
    }
  }

  /**
   * The detail of A and of B, both over B.
   *
   * @param crowding the modulus of the mean of e^{2iφ}
   */
  private record Patch(int freedom, Detail mean, Detail amplitude, double crowding) {}

  /** Compares the detail with the fringes and their second harmonic, if there are several. */
  private Optional<Patch> test() {
    int count = pixels.length;
    SmoothBasis basis = basis(2);
    if (count < FEWEST_IN_PATCH || shareLeft(basis) < 2 * LEAST_SHARE) {
      return Optional.empty();
    }
    double visibility = sum(each(solved::amplitude)) / sum(each(i -> solved.mean[i]));
    double[] mean = each(i -> Math.log(solved.mean[i]) / visibility);
    double[] amplitude = logAmplitude();
    double ofMean = basis.detrend(mean);
    double ofAmplitude = basis.detrend(amplitude);
    int freedom = count - basis.size();
    double[] cosTwice = new double[count];
    double[] sinTwice = new double[count];
    Arrays.setAll(cosTwice, k -> 2 * cos[k] * cos[k] - 1);
    Arrays.setAll(sinTwice, k -> 2 * cos[k] * sin[k]);
    double crowding = Math.hypot(sum(cosTwice), sum(sinTwice)) / count;
    List.of(cos.clone(), sin.clone(), cosTwice, sinTwice).forEach(basis::extend);
    double chance = (double) freedom / (count - basis.size());
    return Optional.of(
        new Patch(
            freedom,
            new Detail(ofMean, ofMean - basis.detrend(mean) * chance),
            new Detail(ofAmplitude, ofAmplitude - basis.detrend(amplitude) * chance),
            crowding));
  }

  private static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }

  private double[] logAmplitude() {
    return each(i -> Math.log(solved.amplitude(i)));
  }

  private SmoothBasis basis(int degree) {
    return new SmoothBasis(x, y, each(i -> 1), degree);
  }

  private double shareLeft(SmoothBasis basis) {
    return (basis.detrend(cos.clone()) + basis.detrend(sin.clone())) / pixels.length;
  }

  private double[] each(IntToDoubleFunction ofPixel) {
    double[] values = new double[pixels.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = ofPixel.applyAsDouble(pixels[k]);
    }
    return values;
  }
}
