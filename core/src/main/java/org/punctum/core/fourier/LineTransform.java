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
  private final DoubleFFT_1D plan;
  private double[][] interleaved;

  LineTransform(int length) {
    this.length = length;
    plan = new DoubleFFT_1D(length);
    interleaved = new double[1][2 * length];
  }

  /** Transforms the middle axis of a row-major array of {@code outer × length × inner} values. */
  void along(Direction direction, int outer, int inner, ComplexSamples values) {
    int batch = Math.min(Math.min(COLUMNS_AT_ONCE, inner), Math.max(1, MAX_BATCH_POINTS / length));
    if (interleaved.length < batch) {
      interleaved = new double[batch][2 * length];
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
    gather(values.re(), first, stride, lines, 0);
    gather(values.im(), first, stride, lines, 1);
    for (int line = 0; line < lines; line++) {
      if (direction == Direction.FORWARD) {
        plan.complexForward(interleaved[line]);
      } else {
        plan.complexInverse(interleaved[line], false);
      }
    }
    scatter(values.re(), first, stride, lines, 0, direction.scale(length));
    scatter(values.im(), first, stride, lines, 1, direction.scale(length));
  }

  private void gather(Samples plane, int first, int stride, int lines, int part) {
    for (int point = 0; point < length; point++) {
      for (int line = 0; line < lines; line++) {
        interleaved[line][2 * point + part] = plane.get(first + point * stride + line);
      }
    }
  }

  private void scatter(Samples plane, int first, int stride, int lines, int part, double scale) {
    for (int point = 0; point < length; point++) {
      for (int line = 0; line < lines; line++) {
        plane.set(first + point * stride + line, scale * interleaved[line][2 * point + part]);
      }
    }
  }
}
