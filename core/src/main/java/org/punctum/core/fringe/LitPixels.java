package org.punctum.core.fringe;

import java.util.Arrays;

/** The sampled pixels that show fringes, with their coordinates, cut into patches. */
final class LitPixels {
  /** The patches along each side. Each holds about the same number of pixels. */
  private static final int SIDE = 4;

  static final int PATCHES = SIDE * SIDE;

  /** Fringes weaker than this share of the strongest ones count as unlit. */
  private static final double WEAKEST = 0.25;

  /** So do those within this many deviations of the noise, unless they are among the strong. */
  private static final double ABOVE_NOISE = 3;

  /** Patch by patch. */
  final PixelSample sample;

  final double[] x;
  final double[] y;

  /** Cuts row-major pixels into bands, and sorts each band by column. */
  LitPixels(PixelSample rowMajor, FrameModel model) {
    int size = rowMajor.size();
    x = new double[size];
    y = new double[size];
    long[] keys = new long[size];
    Arrays.setAll(keys, i -> rowMajor.column(i) * size + i);
    for (int patch = 0; patch < PATCHES; patch += SIDE) {
      Arrays.sort(keys, start(patch), start(patch + SIDE));
    }
    sample = rowMajor.at(Arrays.stream(keys).mapToInt(key -> (int) (key % size)).toArray());
    Arrays.setAll(x, i -> model.columns().coordinate(sample.column(i)));
    Arrays.setAll(y, i -> model.rows().coordinate(sample.row(i)));
  }

  /** The first pixel of a patch, at which the one before ends. */
  int start(int patch) {
    return patch * size() / PATCHES;
  }

  int size() {
    return x.length;
  }

  /** Returns the pixels that are lit under a model. */
  static PixelSample select(PixelSample sample, PixelBatch solved) {
    double least = leastAmplitude(solved);
    return sample.where(i -> isLit(solved, i, least));
  }

  /** No light has fringes larger than its mean, but a wrong model may make them seem so. */
  static boolean isLit(PixelBatch solved, int i, double leastAmplitude) {
    double amplitude = solved.amplitude(i);
    return amplitude > leastAmplitude && solved.mean[i] > amplitude / 4;
  }

  /**
   * The strongest 1 % stand for the fringes, so that neither hot pixels nor a small pupil matter.
   */
  static double leastAmplitude(PixelBatch solved) {
    int stride = solved.size / 2048 + 1;
    double[] amplitudes = new double[solved.size / stride + 1];
    double[] noises = new double[amplitudes.length];
    int count = 0;
    for (int i = 0; i < solved.size; i += stride) {
      if (solved.solved(i)) {
        int freedom = solved.freedom(i);
        noises[count] = freedom > 0 ? solved.chiSquared(i) / freedom * solved.variance(i) : 0;
        amplitudes[count++] = solved.amplitude(i);
      }
    }
    if (count == 0) {
      return Double.POSITIVE_INFINITY;
    }
    Arrays.sort(amplitudes, 0, count);
    Arrays.sort(noises, 0, count);
    double strong = amplitudes[Math.max(0, count - 4 - count / 100)];
    // Two thirds of the estimates lie below their mean, whatever the number of frames.
    double noise = Math.sqrt(noises[count * 2 / 3]);
    return Math.max(WEAKEST * strong, Math.min(ABOVE_NOISE * noise, strong / 2));
  }
}
