package org.punctum.job.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.fourier.Direction;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.job.fourier.Bands.Band;
import org.punctum.job.fourier.StepPlanner.Step;
import org.punctum.job.shuffle.ShuffleBlock;
import org.punctum.job.shuffle.ShuffleBuffer;

/**
 * The DFT of a signal too large for one task, as steps on bands of bounded size. The caller only
 * delivers blocks of values to their bands. It calls {@link #enter} first. Then, in each step, it
 * {@link #open}s a band, gives it its blocks, and passes it on or finishes it.
 *
 * <p>A signal that fits a band takes one step, and a larger image two. A side that is too long for
 * a band takes three, or four if it also has a prime factor that is too long.
 */
final class FourierSchedule {
  static final int MIN_BAND_PIXELS = 1 << 6;

  private static final int POSITION_BITS = 23;

  /** A position in a band and an index in a signal then fit one long. */
  static final int MAX_BAND_PIXELS = 1 << POSITION_BITS;

  private final List<Step> steps;

  FourierSchedule(Direction direction, Shape shape, int bandPixels) {
    if (bandPixels < MIN_BAND_PIXELS || bandPixels > MAX_BAND_PIXELS) {
      throw new IllegalArgumentException("a band cannot have " + bandPixels + " pixels");
    }
    steps = StepPlanner.plan(direction, shape, bandPixels);
  }

  /** Returns the steps needed. Any later step carries the result along unchanged. */
  int steps() {
    return steps.size();
  }

  long bands(int step) {
    return step(step).bands().count();
  }

  /** Returns a bound on the values in all the bands of any one step. */
  long extent() {
    long extent = 0;
    for (Step step : steps) {
      extent = Math.max(extent, step.bands().count() * step.bands().largest());
    }
    return extent;
  }

  /** Addresses a segment to the first step. Its value i is the pixel {@code place(offset + i)}. */
  List<ShuffleBlock> enter(ComplexSegment segment, IndexMap place) {
    Step first = step(0);
    Sender sender =
        new Sender(segment.values(), new IndexMaps.Chain(place, first.entry()), first.bands());
    sender.send(0, segment.values().length(), segment.offset());
    return sender.blocks();
  }

  OpenBand open(int step, long band, Precision precision) {
    return new OpenBand(step, step(step).bands().band(band), precision);
  }

  private Step step(int number) {
    return number < steps.size()
        ? steps.get(number)
        : new Step(IndexMap.identity(), false, steps.get(steps.size() - 1).bands(), List.of());
  }

  /** One band of one step, with its values. */
  final class OpenBand {
    private final int step;
    private final Band band;
    private final ComplexSamples values;
    private long received;

    private OpenBand(int step, Band band, Precision precision) {
      this.step = step;
      this.band = band;
      values = ComplexSamples.allocate(precision, band.size());
    }

    void receive(ShuffleBlock block) {
      ComplexSamples sent = new ComplexSamples(block.planes().get(0), block.planes().get(1));
      block.forEachSegment(
          (tag, position, stride, from, count) -> {
            if (stride == 1) {
              sent.copyTo(from, values, (int) position, count);
            } else {
              for (int i = 0; i < count; i++) {
                values.set(
                    (int) (position + i * stride),
                    sent.re().get(from + i),
                    sent.im().get(from + i));
              }
            }
          });
      received += block.length();
    }

    /** Does this step's arithmetic, and addresses the values to the next step. */
    List<ShuffleBlock> passOn(Fourier fourier) {
      compute(fourier);
      Step next = step(step + 1);
      Sender sender = new Sender(values, next.entry(), next.bands());
      for (int position = 0; position < band.size(); position += band.runLength()) {
        sender.send(position, band.runLength(), band.indexOf(position));
      }
      return sender.blocks();
    }

    /** Does the last step's arithmetic, and returns the longest segments of the moved result. */
    List<ComplexSegment> finish(Fourier fourier, IndexMap move) {
      compute(fourier);
      long first = band.indexOf(0);
      if (move.runLength(first) >= band.size()) {
        return List.of(new ComplexSegment(move.apply(first), values));
      }
      long[] pieces = piecesByTarget(move);
      List<ComplexSegment> segments = new ArrayList<>();
      for (int from = 0, to = 0; from < pieces.length; from = to) {
        long offset = target(pieces[from]);
        int length = 0;
        while (to < pieces.length && target(pieces[to]) == offset + length) {
          length += lengthAt(position(pieces[to++]), move);
        }
        ComplexSegment segment =
            new ComplexSegment(offset, ComplexSamples.allocate(values.precision(), length));
        for (int piece = from; piece < to; piece++) {
          int position = position(pieces[piece]);
          int at = (int) (target(pieces[piece]) - offset);
          values.copyTo(position, segment.values(), at, lengthAt(position, move));
        }
        segments.add(segment);
      }
      return segments;
    }

    /** Returns the target and position of each segment that moves as one, packed and sorted. */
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
      current.operations().forEach(operation -> operation.apply(band, values, fourier));
    }
  }

  /** Addresses the values of one array to the bands of the next step. */
  private static final class Sender {
    private final List<Samples> planes;
    private final IndexMap move;
    private final Bands bands;
    private final ShuffleBuffer buffer;

    Sender(ComplexSamples source, IndexMap move, Bands bands) {
      planes = List.of(source.re(), source.im());
      this.move = move;
      this.bands = bands;
      buffer = new ShuffleBuffer(source.length() / bands.count());
    }

    /** Sends {@code count} values, which had consecutive indices from {@code firstIndex} on. */
    void send(int from, int count, long firstIndex) {
      for (int done = 0; done < count; ) {
        long target = move.apply(firstIndex + done);
        int length = (int) Math.min(count - done, move.runLength(firstIndex + done));
        for (int sent = 0; target >= 0 && sent < length; ) {
          sent += sendToOneBand(from + done + sent, length - sent, target + sent);
        }
        done += length;
      }
    }

    /** Returns how many of the values it sent. */
    private int sendToOneBand(int from, int count, long index) {
      long number = bands.bandOf(index);
      Band band = bands.band(number);
      int position = band.positionOf(index);
      int sent = Math.min(count, band.runLength() - position % band.runLength());
      buffer.add(number, 0, position, planes, from, sent);
      return sent;
    }

    List<ShuffleBlock> blocks() {
      buffer.flush();
      return List.copyOf(buffer.finished());
    }
  }

  private static long target(long piece) {
    return piece >>> POSITION_BITS;
  }

  private static int position(long piece) {
    return (int) (piece & (MAX_BAND_PIXELS - 1));
  }
}
