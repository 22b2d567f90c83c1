package org.punctum.core.fringe;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * Some pixels of a signal's frames. A fit needs them in row-major order.
 *
 * @param pixels their row-major indices
 * @param values for each frame and pixel, NaN where lost
 */
public record PixelSample(Shape shape, long[] pixels, double[][] values) implements Serializable {
  /**
   * Takes a tile's part of a sample of at most {@code size} pixels. The signal is cut into equal
   * parts and a pixel is drawn from each, so neither the tiles nor a periodic image bias it.
   */
  public static PixelSample of(
      Shape shape, int size, long firstPixel, List<Samples> frames, double saturation) {
    long total = shape.pixels();
    long parts = Math.min(size, total);
    long end = firstPixel + frames.get(0).length();
    int from = (int) (firstPixel * parts / total);
    int to = (int) Math.min(parts, end * parts / total + 1);
    long[] pixels = new long[to - from];
    int count = 0;
    for (long part = from; part < to; part++) {
      long pixel =
          new SplittableRandom(part).nextLong(part * total / parts, (part + 1) * total / parts);
      if (pixel >= firstPixel && pixel < end) {
        pixels[count++] = pixel;
      }
    }
    double[][] values = new double[frames.size()][count];
    for (int m = 0; m < values.length; m++) {
      Samples frame = frames.get(m);
      for (int i = 0; i < count; i++) {
        double value = frame.get((int) (pixels[i] - firstPixel));
        values[m][i] = Double.isFinite(value) && value <= saturation ? value : Double.NaN;
      }
    }
    return new PixelSample(shape, Arrays.copyOf(pixels, count), values);
  }

  /** Joins the parts of a signal's tiles, given in order. */
  public static PixelSample join(List<PixelSample> parts) {
    PixelSample first = parts.get(0);
    if (parts.size() == 1) {
      return first;
    }
    double[][] values = new double[first.frames()][];
    Arrays.setAll(
        values, m -> parts.stream().flatMapToDouble(p -> Arrays.stream(p.values[m])).toArray());
    return new PixelSample(
        first.shape, parts.stream().flatMapToLong(p -> Arrays.stream(p.pixels)).toArray(), values);
  }

  public int size() {
    return pixels.length;
  }

  public int frames() {
    return values.length;
  }

  /** The values of each pixel that reaches three quarters of the highest value. */
  public List<double[]> brightest() {
    double[] peaks = new double[size()];
    for (double[] frame : values) {
      for (int i = 0; i < peaks.length; i++) {
        peaks[i] = frame[i] > peaks[i] ? frame[i] : peaks[i];
      }
    }
    double least = 0.75 * Arrays.stream(peaks).max().orElse(0);
    List<double[]> brightest = new ArrayList<>();
    for (int i = 0; i < peaks.length; i++) {
      if (peaks[i] > least) {
        double[] own = new double[frames()];
        for (int m = 0; m < own.length; m++) {
          own[m] = values[m][i];
        }
        brightest.add(own);
      }
    }
    return brightest;
  }

  long row(int i) {
    return pixels[i] / shape.width();
  }

  long column(int i) {
    return pixels[i] % shape.width();
  }

  PixelSample where(IntPredicate kept) {
    return at(IntStream.range(0, size()).filter(kept).toArray());
  }

  /** Returns at most so many of the pixels, spread over the whole sample. */
  PixelSample thinned(int most) {
    if (size() <= most) {
      return this;
    }
    SplittableRandom random = new SplittableRandom(most);
    int[] kept = new int[most];
    Arrays.setAll(kept, k -> random.nextInt(k * size() / most, (k + 1) * size() / most));
    return at(kept);
  }

  PixelSample at(int[] indices) {
    long[] kept = new long[indices.length];
    Arrays.setAll(kept, k -> pixels[indices[k]]);
    double[][] keptValues = new double[frames()][indices.length];
    for (int m = 0; m < values.length; m++) {
      for (int k = 0; k < indices.length; k++) {
        keptValues[m][k] = values[m][indices[k]];
      }
    }
    return new PixelSample(shape, kept, keptValues);
  }
}
