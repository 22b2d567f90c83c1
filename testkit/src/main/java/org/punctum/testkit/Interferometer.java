package org.punctum.testkit;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;

/**
 * Simulates phase-stepped frames of a flawed instrument, straight from the formula and with none of
 * the product's code. It starts as an ideal one, and its fields may then be changed. Coordinates
 * run from −½ to ½ across the pupil.
 */
public final class Interferometer {
  public final int height;
  public final int width;

  /** The steps in degrees, and the degrees by which each grows across the pupil and down it. */
  public final double[] steps;

  public final double[] tiltsAcross;
  public final double[] tiltsDown;
  public final double[] exposures;
  public double gamma = 1;

  /** The size of each harmonic over that of the one before. */
  public double reflection;

  /** The object's phase in radians. */
  public DoubleBinaryOperator phase = fringes(6, 0.4, 0.3);

  public DoubleBinaryOperator illumination = (x, y) -> Math.exp(-1.5 * (x * x + y * y));

  /** The standard deviation of the logarithm of the object's amplitude, from pixel to pixel. */
  public double roughness;

  public double visibility = 0.7;

  /** The share of the image that a round pupil covers, or 1 for none. */
  public double pupil = 1;

  /** The mean number of photons in the brightest place, each of which is one count. */
  public double photons = 10_000;

  public double readNoise = 5;
  public double ceiling = Double.POSITIVE_INFINITY;

  /** Frames, row-major, and the field z that they were made from. */
  public record Recorded(double[][] frames, double[] re, double[] im) {
    /** The NMSE of a field against z, after the best complex factor. */
    public double nmse(double[] otherRe, double[] otherIm) {
      double real = 0;
      double imaginary = 0;
      double energy = 0;
      double otherEnergy = 0;
      for (int i = 0; i < re.length; i++) {
        real += re[i] * otherRe[i] + im[i] * otherIm[i];
        imaginary += re[i] * otherIm[i] - im[i] * otherRe[i];
        energy += re[i] * re[i] + im[i] * im[i];
        otherEnergy += otherRe[i] * otherRe[i] + otherIm[i] * otherIm[i];
      }
      return 1 - (real * real + imaginary * imaginary) / (energy * otherEnergy);
    }
  }

  /** An instrument with so many even steps around the circle. */
  public Interferometer(int height, int width, int frames) {
    this.height = height;
    this.width = width;
    steps = new double[frames];
    Arrays.setAll(steps, m -> 360.0 * m / frames);
    tiltsAcross = new double[frames];
    tiltsDown = new double[frames];
    exposures = new double[frames];
    Arrays.fill(exposures, 1);
  }

  /** So many fringes across the pupil, of which a share are rings and the others straight. */
  public static DoubleBinaryOperator fringes(double count, double angle, double rings) {
    return (x, y) ->
        2
            * Math.PI
            * count
            * ((1 - rings) * (x * Math.cos(angle) + y * Math.sin(angle))
                + 2 * rings * (x * x + y * y));
  }

  public Recorded record(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int pixels = height * width;
    Recorded made =
        new Recorded(new double[steps.length][pixels], new double[pixels], new double[pixels]);
    for (int i = 0; i < pixels; i++) {
      double x = x(i);
      double y = y(i);
      double beam = pupil < 1 && Math.hypot(x, y) > 0.5 ? 0 : illumination.applyAsDouble(x, y);
      double object = Math.exp(roughness * random.nextGaussian());
      double mean = beam * (1 + object * object) / 2;
      double amplitude = beam * visibility * object;
      double angle = phase.applyAsDouble(x, y);
      made.re[i] = photons * amplitude / 2 * Math.cos(angle);
      made.im[i] = photons * amplitude / 2 * Math.sin(angle);
      for (int m = 0; m < steps.length; m++) {
        double cos = Math.cos(angle - shift(m, i));
        double wave = (cos - reflection) / (1 + reflection * reflection - 2 * reflection * cos);
        double light = Math.max(exposures[m] * (mean + amplitude * wave), 0);
        light = Math.max(light + Math.sqrt(light / photons) * random.nextGaussian(), 0);
        double value = photons * (gamma == 1 ? light : Math.pow(light, gamma));
        made.frames[m][i] = Math.min(value + readNoise * random.nextGaussian(), ceiling);
      }
    }
    return made;
  }

  /**
   * The NMSE of a least-squares solution that is given the true steps, exposures, tilts and gamma.
   */
  public double nmseWhenKnown(Recorded made) {
    double[] re = new double[height * width];
    double[] im = new double[re.length];
    int frames = steps.length;
    for (int i = 0; i < re.length; i++) {
      double[] sums = new double[9];
      for (int m = 0; m < frames; m++) {
        double value = made.frames[m][i] / photons;
        double light =
            (gamma == 1 ? value : Math.pow(Math.max(value, 0), 1 / gamma)) / exposures[m];
        double c = Math.cos(shift(m, i));
        double s = Math.sin(shift(m, i));
        double[] terms = {1, c, s, light, c * c, c * s, s * s, c * light, s * light};
        for (int k = 0; k < sums.length; k++) {
          sums[k] += exposures[m] * exposures[m] * terms[k];
        }
      }
      double cc = sums[4] - sums[1] * sums[1] / sums[0];
      double cs = sums[5] - sums[1] * sums[2] / sums[0];
      double ss = sums[6] - sums[2] * sums[2] / sums[0];
      double cl = sums[7] - sums[1] * sums[3] / sums[0];
      double sl = sums[8] - sums[2] * sums[3] / sums[0];
      re[i] = (ss * cl - cs * sl) / (cc * ss - cs * cs);
      im[i] = (cc * sl - cs * cl) / (cc * ss - cs * cs);
    }
    return made.nmse(re, im);
  }

  /** Outside the pupil, where there is no light to shift, the tilts are those of its edge. */
  private double shift(int frame, int pixel) {
    double x = Math.max(-0.5, Math.min(0.5, x(pixel)));
    double y = Math.max(-0.5, Math.min(0.5, y(pixel)));
    return Math.toRadians(steps[frame] + tiltsAcross[frame] * x + tiltsDown[frame] * y);
  }

  private double x(int pixel) {
    return (pixel % width - (width - 1) / 2.0) / (pupil < 1 ? diameter() : width);
  }

  private double y(int pixel) {
    return (Math.floorDiv(pixel, width) - (height - 1) / 2.0) / (pupil < 1 ? diameter() : height);
  }

  private double diameter() {
    return Math.sqrt(4 * pupil * height * width / Math.PI);
  }
}
