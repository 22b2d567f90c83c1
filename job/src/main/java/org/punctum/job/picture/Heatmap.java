package org.punctum.job.picture;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.util.Arrays;

/** Row-major values in false colour. NaN, a lost value, is transparent. */
public record Heatmap(int width, double[] values, ColourMap colours, Scale scale) {
  private static final int LEVELS = 255;
  private static final int LOST = LEVELS;

  /** Starts at zero, unless that would hide a nearly transparent sample's faint contrast. */
  public static Heatmap amplitude(int width, double[] values) {
    Scale range = Scale.robust(values);
    boolean faint = range.low() > 0.5 * range.high() && range.low() < 0.99 * range.high();
    return new Heatmap(width, values, ColourMap.OCEAN, faint ? range : range.fromZero());
  }

  public static Heatmap phase(int width, double[] radians) {
    return new Heatmap(width, radians, ColourMap.CYCLIC, Scale.TURN);
  }

  public int height() {
    return values.length / width;
  }

  /** Returns a PNG with one pixel a value and no lettering. */
  public byte[] png() {
    return Png.encode(image());
  }

  /** Returns this map's colours from low to high, in one row. */
  public Heatmap bar() {
    double[] ramp = new double[LEVELS];
    Arrays.setAll(ramp, level -> level);
    return new Heatmap(LEVELS, ramp, colours, new Scale(0, LEVELS - 1));
  }

  BufferedImage image() {
    int[] palette = new int[LEVELS + 1];
    Arrays.setAll(palette, level -> colours.rgb(level / (LEVELS - 1.0)));
    IndexColorModel model =
        new IndexColorModel(8, palette.length, palette, 0, false, LOST, DataBuffer.TYPE_BYTE);
    BufferedImage image =
        new BufferedImage(width, height(), BufferedImage.TYPE_BYTE_INDEXED, model);
    int[] levels = Arrays.stream(values).mapToInt(this::level).toArray();
    image.getRaster().setPixels(0, 0, width, height(), levels);
    return image;
  }

  private int level(double value) {
    return Double.isNaN(value) ? LOST : (int) Math.round(scale.fraction(value) * (LEVELS - 1));
  }
}
