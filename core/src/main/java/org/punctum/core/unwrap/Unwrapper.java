package org.punctum.core.unwrap;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * Finds φ = arg z + 2πk, with a whole k at each pixel, such that φ changes by at most π along every
 * edge of the most reliable spanning tree of the pixel grid. Unreliable pixels become leaves of the
 * tree, so their errors do not spread.
 *
 * <p>This is the algorithm of Herráez, Burton, Lalor and Gdeisat, Applied Optics 41, 7437 (2002),
 * with two additions. Their second differences are weighed against each pixel's signal-to-noise
 * ratio. And regions that lost pixels cut apart are joined last, over the narrowest gap, by
 * continuing the slope on either side.
 *
 * <p>Sorting the edges is what takes the time. So the most reliable pixels are unwrapped first by
 * {@link FloodFill}, as many as agree among themselves, and only the other edges are sorted.
 */
public final class Unwrapper {
  /** The most memory taken beside the input: phases, regions, and the edges twice. */
  public static final int BYTES_PER_PIXEL = 44;

  /** The most pixels whose edges fit one array. */
  public static final int MAX_PIXELS = 1_000_000_000;

  /** Second differences below this, in rad², count as smooth, and the signal's strength decides. */
  private static final double SMOOTH = 0.01;

  /** The bound on log(σ / |z|). */
  private static final float WEAKEST = 750;

  /** Makes an edge over a gap cost more than any edge over a narrower one. */
  private static final float COST_OF_LOST_PIXEL = 5 * WEAKEST;

  /** The shares of the pixels that are tried as the reliable ones. */
  private static final double[] RELIABLE = {0.97, 0.85, 0.5, 0.2};

  private static final int SAMPLED_COSTS = 1000;
  private static final int DIGIT_BITS = 11;

  private final int width;
  private final int height;
  private final double[] phase;
  private final FloodFill fill;

  private Unwrapper(Shape shape, double[] phase) {
    width = (int) shape.width();
    height = (int) shape.height();
    this.phase = phase;
    fill = new FloodFill(phase, width);
  }

  /**
   * Returns the unwrapped phase in radians, with a mean within ±π. A pixel that is zero or not
   * finite has no phase, and is NaN.
   *
   * @param variance each pixel's variance; without it the noise is taken to be uniform
   */
  public static double[] unwrap(Shape shape, ComplexSamples signal, @Nullable Samples variance) {
    double[] phase = new double[signal.length()];
    for (int i = 0; i < phase.length; i++) {
      double re = signal.re().get(i);
      double im = signal.im().get(i);
      boolean lost = (re == 0 && im == 0) || !Double.isFinite(re) || !Double.isFinite(im);
      phase[i] = lost ? Double.NaN : Math.atan2(im, re);
    }
    unwrap(shape, phase, signal, variance);
    int excess = turns(Arrays.stream(phase).filter(Double::isFinite).average().orElse(0));
    Arrays.setAll(phase, i -> phase[i] - 2 * Math.PI * excess);
    return phase;
  }

  /**
   * Unwraps a phase in place, up to a constant. Pixels that are NaN take no part. The signal and
   * its variance say how reliable each pixel is.
   */
  public static void unwrap(
      Shape shape, double[] phase, ComplexSamples signal, @Nullable Samples variance) {
    if (shape.pixels() > MAX_PIXELS || shape.pixels() != phase.length) {
      throw new IllegalArgumentException(phase.length + " values cannot unwrap as " + shape);
    }
    Unwrapper unwrapper = new Unwrapper(shape, phase);
    if (!unwrapper.fill.unwrap(pixel -> true) || unwrapper.fill.regions() > 1) {
      unwrapper.integrate(sortedByCost(unwrapper.edgesLeft(unwrapper.costs(signal, variance))));
    }
  }

  private void fillReliable(float[] costs) {
    int stride = costs.length / SAMPLED_COSTS + 1;
    double[] sample =
        IntStream.range(0, costs.length / stride)
            .map(i -> i * stride)
            .filter(i -> !Double.isNaN(phase[i]))
            .mapToDouble(i -> costs[i])
            .sorted()
            .toArray();
    for (double share : RELIABLE) {
      if (sample.length > 0
          && fill.unwrap(pixel -> costs[pixel] <= sample[(int) (share * sample.length)])) {
        return;
      }
    }
    fill.unwrap(pixel -> false);
  }

  /** Returns log(roughness · σ / |z|), in which the signal's scale is only a constant. */
  private float[] costs(ComplexSamples signal, @Nullable Samples variance) {
    float[] costs = new float[phase.length];
    for (int i = 0; i < costs.length; i++) {
      if (!Double.isNaN(phase[i])) {
        double re = signal.re().get(i);
        double im = signal.im().get(i);
        double noise = variance == null ? Double.NaN : variance.get(i);
        costs[i] = cost(SMOOTH + roughness(i), Double.isNaN(noise) ? 1 : noise, re, im);
      }
    }
    return costs;
  }

  /** Takes one logarithm in place of three, unless a square leaves the range of doubles. */
  private static float cost(double roughness, double variance, double re, double im) {
    double square = roughness * roughness * variance / (re * re + im * im);
    if (square >= Double.MIN_NORMAL && square <= Double.MAX_VALUE) {
      return (float) (Math.log(square) / 2);
    }
    double weakness = Math.log(variance) / 2 - Math.log(Math.hypot(re, im));
    return (float) (Math.log(roughness) + Math.max(-WEAKEST, Math.min(WEAKEST, weakness)));
  }

  /** Returns the mean squared second difference of the phase, over the lines through a pixel. */
  private double roughness(int pixel) {
    int column = pixel % width;
    boolean across = column > 0 && column < width - 1;
    boolean down = pixel >= width && pixel < phase.length - width;
    double sum = 0;
    int lines = 0;
    // The lines are the row, the two diagonals, and the column between those.
    for (int line = 0; line < 4; line++) {
      int step = line == 0 ? 1 : width + line - 2;
      boolean fits = (down || line == 0) && (across || line == 2);
      double bend =
          fits ? wrap(phase[pixel + step] - 2 * phase[pixel] + phase[pixel - step]) : Double.NaN;
      if (!Double.isNaN(bend)) {
        sum += bend * bend;
        lines++;
      }
    }
    return lines == 0 ? 1 : sum / lines;
  }

  /**
   * Fills the reliable regions, and returns the other edges. Each has its cost in the high half,
   * and in the low 2·pixel, plus 1 if it points down.
   */
  private long[] edgesLeft(float[] costs) {
    fillReliable(costs);
    long[] edges = new long[2 * phase.length];
    int count = 0;
    for (int edge = 0; edge < edges.length; edge++) {
      int from = edge / 2;
      int length = Double.isNaN(phase[from]) || withinRegion(edge) ? 0 : length(edge);
      if (length > 0) {
        float cost =
            costs[from] + costs[from + length * stride(edge)] + (length - 1) * COST_OF_LOST_PIXEL;
        int bits = Float.floatToIntBits(cost);
        edges[count++] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32 | edge;
      }
    }
    return Arrays.copyOf(edges, count);
  }

  private boolean withinRegion(int edge) {
    int next = edge / 2 + stride(edge);
    return next < phase.length && fill.seedOf(next) == fill.seedOf(edge / 2);
  }

  /** A radix sort of the high halves. Arrays.sort took longer than all the other steps. */
  private static long[] sortedByCost(long[] edges) {
    int count = edges.length;
    long[] from = edges;
    long[] to = new long[count];
    for (int shift = Integer.SIZE; shift < Long.SIZE; shift += DIGIT_BITS) {
      int[] starts = new int[(1 << DIGIT_BITS) + 1];
      for (int i = 0; i < count; i++) {
        starts[digit(from[i], shift) + 1]++;
      }
      for (int digit = 1; digit < starts.length; digit++) {
        starts[digit] += starts[digit - 1];
      }
      for (int i = 0; i < count; i++) {
        to[starts[digit(from[i], shift)]++] = from[i];
      }
      long[] sorted = to;
      to = from;
      from = sorted;
    }
    return from;
  }

  private static int digit(long edge, int shift) {
    return (int) ((edge ^ Long.MIN_VALUE) >>> shift) & ((1 << DIGIT_BITS) - 1);
  }

  private void integrate(long[] edges) {
    TurnForest forest = new TurnForest(phase.length);
    for (long costed : edges) {
      int edge = (int) costed;
      int from = edge / 2;
      int length = length(edge);
      int to = from + length * stride(edge);
      if (!forest.joined(fill.seedOf(from), fill.seedOf(to))) {
        double expected = length == 1 ? 0 : length * slopeBeside(edge, to);
        forest.join(
            fill.seedOf(from), fill.seedOf(to), turns(expected - (phase[to] - phase[from])));
      }
    }
    Arrays.setAll(phase, i -> phase[i] + 2 * Math.PI * forest.turns(fill.seedOf(i)));
  }

  /** Returns the steps from an edge's pixel to the next that has a phase, or 0 if none has. */
  private int length(int edge) {
    int from = edge / 2;
    int room = edge % 2 == 0 ? width - 1 - from % width : height - 1 - from / width;
    for (int steps = 1; steps <= room; steps++) {
      if (!Double.isNaN(phase[from + steps * stride(edge)])) {
        return steps;
      }
    }
    return 0;
  }

  private int stride(int edge) {
    return edge % 2 == 0 ? 1 : width;
  }

  /** Returns the circular mean of the phase steps along an edge, around both of its ends. */
  private double slopeBeside(int edge, int to) {
    int down = edge % 2;
    int right = 1 - down;
    double cosines = 0;
    double sines = 0;
    for (int end : new int[] {edge / 2, to}) {
      for (int row = end / width - 2; row <= end / width + 2; row++) {
        for (int column = end % width - 2; column <= end % width + 2; column++) {
          double step = at(row + down, column + right) - at(row, column);
          if (!Double.isNaN(step)) {
            cosines += Math.cos(step);
            sines += Math.sin(step);
          }
        }
      }
    }
    return Math.atan2(sines, cosines);
  }

  private double at(int row, int column) {
    boolean inside = row >= 0 && row < height && column >= 0 && column < width;
    return inside ? phase[row * width + column] : Double.NaN;
  }

  private static double wrap(double angle) {
    return angle - 2 * Math.PI * Math.rint(angle * (1 / (2 * Math.PI)));
  }

  static int turns(double angle) {
    return (int) Math.rint(angle * (1 / (2 * Math.PI)));
  }
}
