package org.punctum.job.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.fourier.Direction;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.job.fourier.BandOperation.Factor;
import org.punctum.job.fourier.StepPlanner.Step;
import org.punctum.job.shuffle.ShuffleBlock;
import org.punctum.testkit.DirectDft;

class FourierScheduleTest {
  private final Random random = new Random(5);
  private final Fourier fourier = new Fourier();

  @ParameterizedTest
  @CsvSource({
    "1, 1, 64, 1",
    "30, 31, 1024, 1",
    "60, 64, 1024, 2",
    "1, 3600, 1024, 3",
    "3600, 1, 1024, 3",
    "1, 1009, 1024, 4",
    "1009, 5, 1024, 4",
    "7, 1000, 1024, 4",
    "67, 71, 1024, 7",
    "200, 300, 50000, 2",
    "1, 4096, 2048, 3"
  })
  void agreesWithTheDefiningSumInFewSteps(int height, int width, int bandPixels, int steps) {
    Shape shape = new Shape(height, width);
    assertThat(new FourierSchedule(Direction.INVERSE, shape, bandPixels).steps()).isEqualTo(steps);
    check(Direction.INVERSE, Precision.FLOAT, shape, bandPixels);
  }

  @Test
  void anyShapeWorksInAnyBand() {
    for (int trial = 0; trial < 200; trial++) {
      int height = 1 + random.nextInt(trial % 3 == 0 ? 2 : 60);
      Shape shape = new Shape(height, 1 + random.nextInt(600 / height));
      check(
          random.nextBoolean() ? Direction.FORWARD : Direction.INVERSE,
          random.nextBoolean() ? Precision.FLOAT : Precision.DOUBLE,
          shape,
          FourierSchedule.MIN_BAND_PIXELS + random.nextInt(300));
    }
  }

  @Test
  void theLargestSignalsStayWithinTheirBands() {
    long prime = (1L << 40) - 87;
    for (Shape shape : List.of(Shape.line(prime), new Shape(1 << 20, 1 << 20))) {
      for (Step step : StepPlanner.plan(Direction.INVERSE, shape, 1 << 21)) {
        Bands bands = step.bands();
        long last = bands.channels() * bands.outer() * bands.length() * bands.inner() - 1;
        Bands.Band band = bands.band(bands.bandOf(last));
        assertThat(bands.largest()).isBetween(1 << 19, 1 << 21);
        assertThat(band.positionOf(last)).isEqualTo(band.size() - 1);
        assertThat(band.indexOf(band.size() - 1)).isEqualTo(last);
      }
    }
    long n = 987_654_321_987L;
    double halfTurns =
        BigInteger.valueOf(n).pow(2).mod(BigInteger.valueOf(2 * prime)).doubleValue() / prime;
    assertThat(Math.sin(new Factor.Chirp(Direction.INVERSE, prime, 1, 1).angle(0, n)))
        .isCloseTo(Math.sin(Math.PI * halfTurns), within(1e-14));
  }

  @Test
  void aMissingRunIsAnErrorAndNotZeros() {
    FourierSchedule schedule = new FourierSchedule(Direction.FORWARD, new Shape(2, 4), 64);
    ComplexSegment half = new ComplexSegment(0, ComplexSamples.allocate(Precision.FLOAT, 4));
    FourierSchedule.OpenBand band = schedule.open(0, 0, Precision.FLOAT);
    schedule.enter(half, IndexMap.identity()).forEach(band::receive);
    assertThatIllegalStateException().isThrownBy(() -> band.finish(fourier, IndexMap.identity()));
  }

  private void check(Direction direction, Precision precision, Shape shape, int bandPixels) {
    IndexMap before = IndexMap.roll(shape, random.nextInt(9), random.nextInt(9));
    IndexMap after = IndexMap.roll(shape, random.nextInt(3), random.nextInt(3));
    int height = (int) shape.height();
    int width = (int) shape.width();
    double[][] input = DirectDft.random(height, width, 1, precision == Precision.FLOAT);
    double[][] expected =
        moved(
            DirectDft.of(direction == Direction.FORWARD, height, width, moved(input, before)),
            after);
    ComplexSamples values = ComplexSamples.allocate(precision, height * width);
    ComplexSamples.of(input[0], input[1]).copyTo(0, values, 0, values.length());

    FourierSchedule schedule = new FourierSchedule(direction, shape, bandPixels);
    List<ShuffleBlock> blocks = new ArrayList<>();
    cut(values).forEach(segment -> blocks.addAll(schedule.enter(segment, before)));
    int last = schedule.steps() - 1 + random.nextInt(2);
    for (int step = 0; step < last; step++) {
      deliver(schedule, step, blocks).forEach(band -> blocks.addAll(band.passOn(fourier)));
    }
    ComplexSamples actual = ComplexSamples.allocate(precision, values.length());
    int covered = 0;
    for (FourierSchedule.OpenBand band : deliver(schedule, last, blocks)) {
      List<ComplexSegment> segments = band.finish(fourier, after);
      assertThat(segments).hasSizeLessThanOrEqualTo(5);
      for (ComplexSegment segment : segments) {
        segment.values().copyTo(0, actual, (int) segment.offset(), segment.values().length());
        covered += segment.values().length();
      }
    }
    assertThat(covered).isEqualTo(values.length());
    assertThat(DirectDft.relativeError(actual.re()::get, actual.im()::get, expected))
        .as("%s %s %s in bands of %s", direction, precision, shape, bandPixels)
        .isLessThan(DirectDft.tolerance(precision == Precision.FLOAT));
  }

  /** Empties {@code blocks} into their bands. */
  private Collection<FourierSchedule.OpenBand> deliver(
      FourierSchedule schedule, int step, List<ShuffleBlock> blocks) {
    Map<Long, FourierSchedule.OpenBand> bands = new HashMap<>();
    Collections.shuffle(blocks, random);
    for (ShuffleBlock block : blocks) {
      assertThat(block.length()).isBetween(1, ShuffleBlock.CAPACITY / 2);
      bands
          .computeIfAbsent(
              block.destination(), b -> schedule.open(step, b, block.planes().get(0).precision()))
          .receive(block);
    }
    blocks.clear();
    return bands.values();
  }

  private List<ComplexSegment> cut(ComplexSamples values) {
    List<ComplexSegment> segments = new ArrayList<>();
    for (int at = 0, count; at < values.length(); at += count) {
      count = 1 + random.nextInt(values.length() - at);
      segments.add(new ComplexSegment(at, values.slice(at, count)));
    }
    return segments;
  }

  private static double[][] moved(double[][] values, IndexMap move) {
    double[][] result = new double[2][values[0].length];
    for (int i = 0; i < values[0].length; i++) {
      result[0][(int) move.apply(i)] = values[0][i];
      result[1][(int) move.apply(i)] = values[1][i];
    }
    return result;
  }
}
