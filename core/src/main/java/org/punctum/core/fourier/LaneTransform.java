package org.punctum.core.fourier;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The DFT of many float lines of one length, with each line in a lane of the processor's vectors.
 * JTransforms interleaves real and imaginary parts, which the compiler cannot vectorise, and the
 * FFT is the largest cost of a reconstruction. {@code FourierBenchmark} times the two side by side.
 */
final class LaneTransform {
  private static final int MIN_LANES = 32;
  private static final int MAX_LANES = 512;
  private static final int MAX_SCRATCH_PIXELS = 1 << 21;

  /**
   * An odd radix costs time in proportion to itself. Past this, Bluestein's algorithm is faster.
   */
  private static final int LARGEST_RADIX = 251;

  private final int length;
  private final Butterflies butterflies;
  private final int[] places;
  private Lanes scratch = Lanes.allocate(0, 0);

  LaneTransform(int length) {
    this.length = length;
    butterflies = new Butterflies(length);
    places = IntStream.range(0, length).map(butterflies::placeOf).toArray();
  }

  /** Whether there are enough lines to fill vectors, and the length has only small factors. */
  static boolean suits(int length, int lines) {
    return Math.min(lines, MAX_SCRATCH_PIXELS / length) >= MIN_LANES
        && Factors.primes(length).get(0) <= LARGEST_RADIX;
  }

  /** Transforms the middle axis of a row-major array of {@code outer × length × inner} values. */
  void along(Direction direction, int outer, int inner, float[] re, float[] im) {
    // The inverse DFT is the forward one with the real and imaginary parts exchanged.
    Planes planes =
        direction == Direction.FORWARD
            ? new Planes(re, im, 1)
            : new Planes(im, re, (float) direction.scale(length));
    forEachBatch(planes, outer, inner, butterflies::transform);
  }

  /** As {@link Fourier#filter}. The lines stay in their lanes between the two transforms. */
  void filter(int outer, int inner, float[] factors, float[] re, float[] im) {
    forEachBatch(
        new Planes(re, im, 1),
        outer,
        inner,
        lanes -> {
          // The inverse DFT is the forward one with its points reversed.
          butterflies.transform(lanes);
          float[][] spectrumRe = lanes.re().clone();
          float[][] spectrumIm = lanes.im().clone();
          for (int point = 0; point < length; point++) {
            int place = places[point];
            lanes.re()[place] = spectrumRe[(length - point) % length];
            lanes.im()[place] = spectrumIm[(length - point) % length];
            lanes.setProduct(place, place, factors[point] / length, 0);
          }
          butterflies.transform(lanes);
        });
  }

  private void forEachBatch(Planes planes, int outer, int inner, Consumer<Lanes> work) {
    int lines = inner == 1 ? outer : inner;
    int batch = reserveLanes(lines);
    for (int slab = 0; slab < (inner == 1 ? 1 : outer); slab++) {
      for (int line = 0; line < lines; line += batch) {
        Lanes lanes = scratch.first(Math.min(batch, lines - line));
        if (inner == 1) {
          rows(planes, line * length, lanes, work);
        } else {
          columns(planes, slab * length * inner + line, inner, lanes, work);
        }
      }
    }
  }

  /** The values, and a scale that is applied first so that no partial sum overflows. */
  private record Planes(float[] re, float[] im, float scale) {}

  /** Returns how many lines to take at a time, so that the last batch is about as full. */
  private int reserveLanes(int lines) {
    int most = Math.min(MAX_LANES, MAX_SCRATCH_PIXELS / length);
    int batches = (lines + most - 1) / most;
    int lanes = (lines + batches - 1) / batches;
    if (scratch.count() < lanes) {
      scratch = Lanes.allocate(butterflies.pointsNeeded(), lanes);
    }
    return lanes;
  }

  private void columns(Planes planes, int first, int stride, Lanes lanes, Consumer<Lanes> work) {
    for (int point = 0, at = first; point < length; point++, at += stride) {
      int place = places[point];
      System.arraycopy(planes.re, at, lanes.re()[place], 0, lanes.count());
      System.arraycopy(planes.im, at, lanes.im()[place], 0, lanes.count());
      if (planes.scale != 1) {
        lanes.setProduct(place, place, planes.scale, 0);
      }
    }
    work.accept(lanes);
    for (int point = 0, at = first; point < length; point++, at += stride) {
      System.arraycopy(lanes.re()[point], 0, planes.re, at, lanes.count());
      System.arraycopy(lanes.im()[point], 0, planes.im, at, lanes.count());
    }
  }

  private void rows(Planes planes, int first, Lanes lanes, Consumer<Lanes> work) {
    Transpose.gather(planes.re, first, lanes.count(), planes.scale, inInputOrder(lanes.re()));
    Transpose.gather(planes.im, first, lanes.count(), planes.scale, inInputOrder(lanes.im()));
    work.accept(lanes);
    Transpose.scatter(Arrays.copyOf(lanes.re(), length), planes.re, first, lanes.count());
    Transpose.scatter(Arrays.copyOf(lanes.im(), length), planes.im, first, lanes.count());
  }

  private float[][] inInputOrder(float[][] points) {
    float[][] ordered = new float[length][];
    Arrays.setAll(ordered, point -> points[places[point]]);
    return ordered;
  }
}
