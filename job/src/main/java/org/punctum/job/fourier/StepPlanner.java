package org.punctum.job.fourier;

import java.util.ArrayList;
import java.util.List;
import org.punctum.core.fourier.Direction;
import org.punctum.core.fourier.Factors;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Shape;
import org.punctum.job.fourier.BandOperation.Factor;

/**
 * Breaks a DFT into steps on bands of bounded size. Columns go before rows, so that the last step's
 * bands are already row-major and a large image needs two shuffles, not three.
 */
final class StepPlanner {
  /** A line's plan and scratch can take ten times its own memory. */
  private static final int MIN_LINES_IN_BAND = 16;

  private final Direction direction;
  private final int bandPixels;
  private final int longestLine;
  private final List<Step> steps = new ArrayList<>();
  private IndexMap pendingMove = IndexMap.identity();

  private StepPlanner(Direction direction, int bandPixels) {
    this.direction = direction;
    this.bandPixels = bandPixels;
    this.longestLine = bandPixels / MIN_LINES_IN_BAND;
  }

  /** Returns steps of which the last has bands that are consecutive pixels of the result. */
  static List<Step> plan(Direction direction, Shape shape, int bandPixels) {
    StepPlanner planner = new StepPlanner(direction, bandPixels);
    planner.addSignal(shape);
    return planner.steps;
  }

  private void addSignal(Shape shape) {
    long height = shape.height();
    long width = shape.width();
    if (shape.pixels() <= bandPixels && Math.max(height, width) <= longestLine) {
      Bands whole = Bands.of(1, 1, (int) height, width, bandPixels);
      addStep(
          whole,
          false,
          List.of(new BandOperation.Lines(direction, 1), new BandOperation.Rows(direction)));
      return;
    }
    addAxis(1, height, width);
    addAxis(height, width, 1);
    if (!pendingMove.equals(IndexMap.identity())) {
      addStep(Bands.of(1, shape.pixels(), 1, 1, bandPixels), false, List.of());
    }
  }

  private void addAxis(long outer, long length, long stride) {
    if (length == 1) {
      return;
    }
    Axis axis = new Axis(outer, Factors.atMost(longestLine, length), stride);
    if (axis.factors().isEmpty()) {
      addBluestein(outer, length, stride);
    } else {
      addFourStep(axis);
    }
  }

  /** Bailey, "FFTs in external or hierarchical memory" (1990), for any number of factors. */
  private void addFourStep(Axis axis) {
    for (int factor = 0; factor < axis.factors().size(); factor++) {
      addStep(axis.bands(factor, 1, bandPixels), false, axis.split(factor, direction, 1));
    }
    if (axis.factors().size() > 1) {
      move(new IndexMaps.ReverseDigits(axis.factors(), axis.stride()));
    }
  }

  /**
   * Bluestein (1970): as kn = (k² + n² − (k − n)²)/2, a DFT of any length is a convolution with a
   * chirp, taken here at a smooth length. The chirp's own transform is too large for a task as
   * well, so it travels beside the signal in a second channel. The way back undoes the factors in
   * reverse order, and so needs no digit reversal.
   */
  private void addBluestein(long outer, long length, long stride) {
    long padded = Factors.smoothAbove(2 * length - 1);
    Axis axis = new Axis(outer, Factors.atMost(longestLine, padded), stride);
    int last = axis.factors().size() - 1;
    Factor.Chirp in = new Factor.Chirp(direction, length, axis.rest(0), 1);
    Factor.Chirp out = new Factor.Chirp(direction, length, axis.rest(0), direction.scale(length));

    move(new IndexMaps.Resize(length * stride, padded * stride));
    for (int factor = 0; factor <= last; factor++) {
      List<BandOperation> operations = new ArrayList<>();
      if (factor == 0) {
        operations.addAll(
            List.of(
                new BandOperation.Multiply(in, stride, 1), new BandOperation.Filter(in, stride)));
      }
      operations.addAll(axis.split(factor, Direction.FORWARD, 2));
      if (factor == last) {
        operations.addAll(
            List.of(new BandOperation.Product(), new BandOperation.Lines(Direction.INVERSE, 1)));
      }
      addStep(axis.bands(factor, 2, bandPixels), factor == 0, operations);
    }
    move(new IndexMaps.Resize(2 * outer * padded * stride, outer * padded * stride));
    for (int factor = last - 1; factor >= 0; factor--) {
      List<BandOperation> operations = new ArrayList<>();
      operations.add(axis.twiddle(factor, Direction.INVERSE, 1));
      operations.add(new BandOperation.Lines(Direction.INVERSE, 1));
      if (factor == 0) {
        operations.add(new BandOperation.Multiply(out, stride, 1));
      }
      addStep(axis.bands(factor, 1, bandPixels), false, operations);
    }
    move(new IndexMaps.Resize(padded * stride, length * stride));
  }

  private void move(IndexMap move) {
    pendingMove = new IndexMaps.Chain(pendingMove, move);
  }

  private void addStep(Bands bands, boolean padded, List<BandOperation> operations) {
    steps.add(new Step(pendingMove, padded, bands, operations));
    pendingMove = IndexMap.identity();
  }

  /** The middle axis of {@code outer × Π factors × stride} values. */
  private record Axis(long outer, List<Integer> factors, long stride) {
    long rest(int factor) {
      return product(factors.subList(factor + 1, factors.size()));
    }

    Bands bands(int factor, int channels, int bandPixels) {
      long slabs = outer * product(factors.subList(0, factor));
      return Bands.of(channels, slabs, factors.get(factor), rest(factor) * stride, bandPixels);
    }

    List<BandOperation> split(int factor, Direction direction, int channels) {
      BandOperation lines = new BandOperation.Lines(direction, channels);
      return rest(factor) == 1
          ? List.of(lines)
          : List.of(lines, twiddle(factor, direction, channels));
    }

    BandOperation twiddle(int factor, Direction direction, int channels) {
      long length = factors.get(factor) * rest(factor);
      return new BandOperation.Multiply(new Factor.Twiddle(direction, length), stride, channels);
    }

    private static long product(List<Integer> factors) {
      return factors.stream().mapToLong(Integer::longValue).reduce(1, Math::multiplyExact);
    }
  }

  /**
   * What happens between two shuffles.
   *
   * @param entry from an index in the step before to one in {@code bands}
   * @param padded whether some of the bands' values never arrive, and start as zeros
   */
  record Step(IndexMap entry, boolean padded, Bands bands, List<BandOperation> operations) {}
}
