package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.FrameStack;

/**
 * Each pixel's dark level and the reciprocal of its gain, row-major. A NaN makes the pixel lost.
 *
 * @param width of the frames, or 0 if one strip of values stands for every pixel
 */
public record Response(long width, Samples dark, Samples factor) {
  /** Returns the response of a detector that needs no correction, for frames of any size. */
  static Response ideal() {
    double[] ones = new double[FrameStack.STRIP];
    Arrays.fill(ones, 1);
    return new Response(0, Samples.of(new double[ones.length]), Samples.of(ones));
  }

  Response in(Precision precision) {
    if (precision == dark.precision()) {
      return this;
    }
    Response copy =
        new Response(width, precision.allocate(dark.length()), precision.allocate(dark.length()));
    dark.copyTo(0, copy.dark, 0, dark.length());
    factor.copyTo(0, copy.factor, 0, dark.length());
    return copy;
  }

  int indexOf(long row, long column) {
    return width == 0 ? 0 : (int) (row * width + column);
  }

  /** Writes (raw − dark) × factor × scale for consecutive pixels, and counts the lost values. */
  int correct(Samples raw, int from, int count, int pixel, double scale, Samples out, int to) {
    int lost = 0;
    if (dark instanceof Samples.Floats) {
      // Converting to doubles and back would double the time of this loop.
      float[] values = floats(raw);
      float[] darks = floats(dark);
      float[] factors = floats(factor);
      float[] result = floats(out);
      float times = (float) scale;
      for (int i = 0; i < count; i++) {
        float value = (values[from + i] - darks[pixel + i]) * factors[pixel + i] * times;
        result[to + i] = value;
        if (Float.isNaN(value)) {
          lost++;
        }
      }
      return lost;
    }
    for (int i = 0; i < count; i++) {
      double value = (raw.get(from + i) - dark.get(pixel + i)) * factor.get(pixel + i) * scale;
      out.set(to + i, value);
      lost += Double.isNaN(value) ? 1 : 0;
    }
    return lost;
  }

  private static float[] floats(Samples samples) {
    return ((Samples.Floats) samples).array();
  }
}
