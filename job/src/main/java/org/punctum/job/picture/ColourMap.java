package org.punctum.job.picture;

/**
 * A path through Oklab (Ottosson, "A perceptual color space for image processing", 2020) whose
 * lightness changes at a constant rate, so that equal steps in value look equal, also in grey and
 * to the colour-blind.
 */
public enum ColourMap {
  /** Black to white, for what a detector sees. */
  GREY(new double[][] {{0.1, 0, 0}, {1, 0, 0}}),

  /** Night blue through green to yellow, for amplitudes. */
  OCEAN(
      new double[][] {
        {0.16, 0.07, 290},
        {0.36, 0.10, 260},
        {0.56, 0.09, 205},
        {0.76, 0.16, 150},
        {0.96, 0.16, 105}
      }),

  /** Black through red to cream, for errors and surfaces. */
  EMBER(
      new double[][] {
        {0.12, 0.03, 290}, {0.33, 0.14, 310}, {0.54, 0.18, 5}, {0.75, 0.15, 50}, {0.96, 0.07, 100}
      }),

  /** Light, blue, dark, red and light again, for phases: −π and π have one colour. */
  CYCLIC(
      new double[][] {
        {0.90, 0.01, 250},
        {0.74, 0.08, 240},
        {0.58, 0.13, 260},
        {0.42, 0.15, 290},
        {0.26, 0.07, 330},
        {0.42, 0.13, 5},
        {0.58, 0.14, 35},
        {0.74, 0.09, 60},
        {0.90, 0.01, 250}
      });

  /** Equally spaced stops: lightness, chroma, and hue in degrees. */
  @SuppressWarnings("ImmutableEnumChecker") // never exposed
  private final double[][] stops;

  ColourMap(double[][] stops) {
    this.stops = stops;
  }

  /** Returns the sRGB colour, as 0xRRGGBB, a fraction of the way along the map. */
  public int rgb(double fraction) {
    double position = Math.max(0, Math.min(1, fraction)) * (stops.length - 1);
    int stop = Math.min((int) position, stops.length - 2);
    double[] from = cartesian(stops[stop]);
    double[] to = cartesian(stops[stop + 1]);
    double t = position - stop;
    return srgb(
        from[0] + t * (to[0] - from[0]),
        from[1] + t * (to[1] - from[1]),
        from[2] + t * (to[2] - from[2]));
  }

  private static double[] cartesian(double[] stop) {
    double hue = Math.toRadians(stop[2]);
    return new double[] {stop[0], stop[1] * Math.cos(hue), stop[1] * Math.sin(hue)};
  }

  private static int srgb(double lightness, double a, double b) {
    double l = Math.pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    double m = Math.pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    double s = Math.pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return channel(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s) << 16
        | channel(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s) << 8
        | channel(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
  }

  private static int channel(double linear) {
    double encoded =
        linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.pow(linear, 1 / 2.4) - 0.055;
    return (int) Math.round(255 * Math.max(0, Math.min(1, encoded)));
  }
}
