package org.punctum.core.fourier;

import org.jtransforms.fft.DoubleFFT_1D;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * The DFT of one length, any length, by JTransforms. Floats are widened first: scalar arithmetic
 * costs the same in doubles, and no partial sum can overflow.
 */
final class LineTransform {
  /** Columns copied together, so that each cache line is fetched once. */
  private static final int COLUMNS_AT_ONCE = 16;

  private static final int MAX_BATCH_POINTS = 1 << 18;

  static {
    // Spark already runs one task on each core.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final int length;
  private final int pitch;
  private final DoubleFFT_1D plan;
  private double[] interleaved = new double[0];

  LineTransform(int length) {
    this.length = length;
    // Lines a power of two apart would compete for one set of the cache.
    pitch = 2 * length + 8;
    plan = new DoubleFFT_1D(length);
  }

  /** Transforms the middle axis of a row-major array of {@code outer × length × inner} values. */
  void along(Direction direction, int outer, int inner, ComplexSamples values) {
    int batch = Math.min(Math.min(COLUMNS_AT_ONCE, inner), Math.max(1, MAX_BATCH_POINTS / length));
    if (interleaved.length < batch * pitch) {
      interleaved = new double[batch * pitch];
    }
    for (int slab = 0; slab < outer; slab++) {
      for (int column = 0; column < inner; column += batch) {
        int first = slab * length * inner + column;
        transform(direction, values, first, inner, Math.min(batch, inner - column));
      }
    }
  }

  /** Transforms {@code lines} lines that start side by side at {@code first}. */
  private void transform(
      Direction direction, ComplexSamples values, int first, int stride, int lines) {
    // One line is copied along its length, and several across their width.
    int passes = lines == 1 ? 1 : length;
    Walk walk = lines == 1 ? new Walk(length, stride, 2) : new Walk(lines, 1, pitch);
    for (int pass = 0; pass < passes; pass++) {
      gather(values, first + pass * stride, 2 * pass, walk);
    }
    for (int line = 0; line < lines; line++) {
      if (direction == Direction.FORWARD) {
        plan.complexForward(interleaved, line * pitch);
      } else {
        plan.complexInverse(interleaved, line * pitch, false);
      }
    }
    double scale = direction.scale(length);
    for (int pass = 0; pass < passes; pass++) {
      scatter(values, first + pass * stride, 2 * pass, walk, scale);
    }
  }

  /** So many values, with their distances in the planes and in the interleaved buffer. */
  private record Walk(int count, int inPlanes, int inBuffer) {}

  private void gather(ComplexSamples values, int from, int to, Walk walk) {
    Samples re = values.re();
    Samples im = values.im();
    for (int i = 0; i < walk.count; i++) {
      interleaved[to + i * walk.inBuffer] = re.get(from + i * walk.inPlanes);
      interleaved[to + i * walk.inBuffer + 1] = im.get(from + i * walk.inPlanes);
    }
  }

  private void scatter(ComplexSamples values, int to, int from, Walk walk, double scale) {
    Samples re = values.re();
    Samples im = values.im();
    for (int i = 0; i < walk.count; i++) {
      re.set(to + i * walk.inPlanes, scale * interleaved[from + i * walk.inBuffer]);
      im.set(to + i * walk.inPlanes, scale * interleaved[from + i * walk.inBuffer + 1]);
    }
  }
}
