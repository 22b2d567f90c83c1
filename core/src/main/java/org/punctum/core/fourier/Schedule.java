package org.punctum.core.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.fourier.Bands.Band;
import org.punctum.core.fourier.StepPlanner.Step;
import org.punctum.core.signal.ComplexRun;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;

/**
 * The DFT of a signal too large for one task, as steps on bands of bounded size. Whoever runs it
 * only has to carry parcels to their bands: {@link #enter}, then for each step {@link #open} a
 * band, let it receive its parcels, and pass it on or finish it.
 *
 * <p>A signal that fits a band takes one step and a larger image two. A side too long for a band
 * takes three, or four if it also has a prime factor that is too long.
 */
public final class Schedule {
  public static final int MIN_BAND_PIXELS = 1 << 6;

  private static final int POSITION_BITS = 23;

  /** A position in a band and an index in a signal then fit one long. */
  public static final int MAX_BAND_PIXELS = 1 << POSITION_BITS;

  private final List<Step> steps;

  public Schedule(Direction direction, Shape shape, int bandPixels) {
    if (bandPixels < MIN_BAND_PIXELS || bandPixels > MAX_BAND_PIXELS) {
      throw new IllegalArgumentException("a band cannot have " + bandPixels + " pixels");
    }
    steps = StepPlanner.plan(direction, shape, bandPixels);
  }

  /** Returns the steps needed. Any later step carries the result along unchanged. */
  public int steps() {
    return steps.size();
  }

  public long bands(int step) {
    return step(step).bands().count();
  }

  /** Returns a bound on the values in all the bands of any one step. */
  public long extent() {
    long extent = 0;
    for (Step step : steps) {
      extent = Math.max(extent, step.bands().count() * step.bands().largest());
    }
    return extent;
  }

  /** Addresses a run to the first step. Its value i is the pixel {@code place(offset + i)}. */
  public List<Parcel> enter(ComplexRun run, IndexMap place) {
    Step first = step(0);
    Outbox outbox = new Outbox(run.values(), new Moves.Chain(place, first.entry()), first.bands());
    outbox.send(0, run.values().length(), run.offset());
    return outbox.close();
  }

  public OpenBand open(int step, long band, Precision precision) {
    return new OpenBand(step, step(step).bands().band(band), precision);
  }

  private Step step(int number) {
    return number < steps.size()
        ? steps.get(number)
        : new Step(IndexMap.identity(), false, steps.get(steps.size() - 1).bands(), List.of());
  }

  /** One band of one step, with its values. */
  public final class OpenBand {
    private final int step;
    private final Band band;
    private final ComplexSamples values;
    private long received;

    private OpenBand(int step, Band band, Precision precision) {
      this.step = step;
      this.band = band;
      values = ComplexSamples.allocate(precision, band.size());
    }

    public void receive(Parcel parcel) {
      parcel.unpackInto(values);
      received += parcel.values().length();
    }

    /** Does this step's arithmetic, and addresses the values to the next step. */
    public List<Parcel> passOn(Fourier fourier) {
      compute(fourier);
      Step next = step(step + 1);
      Outbox outbox = new Outbox(values, next.entry(), next.bands());
      for (int position = 0; position < band.size(); position += band.stretch()) {
        outbox.send(position, band.stretch(), band.indexOf(position));
      }
      return outbox.close();
    }

    /** Does the last step's arithmetic, and returns the longest runs of the moved result. */
    public List<ComplexRun> finish(Fourier fourier, IndexMap move) {
      compute(fourier);
      long first = band.indexOf(0);
      if (move.runLength(first) >= band.size()) {
        return List.of(new ComplexRun(move.apply(first), values));
      }
      long[] pieces = piecesByTarget(move);
      List<ComplexRun> runs = new ArrayList<>();
      for (int from = 0, to = 0; from < pieces.length; from = to) {
        long offset = target(pieces[from]);
        int length = 0;
        while (to < pieces.length && target(pieces[to]) == offset + length) {
          length += lengthAt(position(pieces[to++]), move);
        }
        ComplexRun run =
            new ComplexRun(offset, ComplexSamples.allocate(values.precision(), length));
        for (int piece = from; piece < to; piece++) {
          int position = position(pieces[piece]);
          int at = (int) (target(pieces[piece]) - offset);
          values.copyTo(position, run.values(), at, lengthAt(position, move));
        }
        runs.add(run);
      }
      return runs;
    }

    /** Returns the target and position of each stretch that moves as one, packed and sorted. */
    private long[] piecesByTarget(IndexMap move) {
      long[] pieces = new long[2];
      int count = 0;
      for (int position = 0; position < band.size(); position += lengthAt(position, move)) {
        if (count == pieces.length) {
          pieces = Arrays.copyOf(pieces, 2 * count);
        }
        pieces[count++] = move.apply(band.indexOf(position)) << POSITION_BITS | position;
      }
      Arrays.sort(pieces, 0, count);
      return Arrays.copyOf(pieces, count);
    }

    private int lengthAt(int position, IndexMap move) {
      return (int) Math.min(band.size() - position, move.runLength(band.indexOf(position)));
    }

    private void compute(Fourier fourier) {
      Step current = step(step);
      if (received != band.size() && !current.padded()) {
        throw new IllegalStateException(
            "the runs do not cover their signal exactly once: a band of %s values got %s"
                .formatted(band.size(), received));
      }
      current.kernels().forEach(kernel -> kernel.apply(band, values, fourier));
    }
  }

  private static long target(long piece) {
    return piece >>> POSITION_BITS;
  }

  private static int position(long piece) {
    return (int) (piece & (MAX_BAND_PIXELS - 1));
  }
}
