package org.punctum.job.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.Test;
import org.punctum.core.fourier.Direction;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.job.cli.Commands;
import org.punctum.job.fourier.DistributedFourier.Slot;
import scala.Tuple2;

class DistributedFourierTest {
  private static final int BAND_PIXELS = 1024;

  @Test
  void signalsOfEveryKindShareTheShuffles() {
    List<Shape> shapes =
        List.of(
            new Shape(1, 1),
            new Shape(5, 7),
            new Shape(5, 7),
            new Shape(40, 53),
            Shape.line(1500),
            Shape.line(331),
            new Shape(67, 3));
    List<Tuple2<Slot<Shape>, ComplexSegment>> segments = inverseOfRamps(shapes).collect();

    assertThat(segments.stream().mapToLong(segment -> segment._2().values().length()).sum())
        .isEqualTo(shapes.stream().mapToLong(Shape::pixels).sum());
    for (Tuple2<Slot<Shape>, ComplexSegment> segment : segments) {
      Shape shape = segment._1().shape();
      long peak = (3 % shape.height()) * shape.width() + 6 % shape.width();
      ComplexSamples values = segment._2().values();
      for (int i = 0; i < values.length(); i++) {
        double expected = segment._2().offset() + i == peak ? 1 : 0;
        assertThat(values.re().get(i)).as("%s", shape).isCloseTo(expected, within(1e-13));
        assertThat(values.im().get(i)).as("%s", shape).isCloseTo(0, within(1e-13));
      }
    }
  }

  @Test
  void anImageTakesTwoShuffles() {
    String lineage = inverseOfRamps(List.of(new Shape(60, 60))).toDebugString();
    assertThat(lineage.lines().filter(line -> line.contains("ShuffledRDD"))).hasSize(2);
  }

  /** Each ramp is the spectrum of one bright pixel at (2, 4), which is then rolled to (3, 6). */
  private static JavaPairRDD<Slot<Shape>, ComplexSegment> inverseOfRamps(List<Shape> shapes) {
    DistributedFourier<Shape> fourier =
        DistributedFourier.reserve(
            Commands.engine().context().parallelize(shapes, 2), shape -> shape, BAND_PIXELS, 2);
    return fourier.transform(
        Direction.INVERSE,
        fourier.slots().flatMapToPair(DistributedFourierTest::ramp),
        shape -> IndexMap.identity(),
        shape -> IndexMap.roll(shape, 1, 2));
  }

  private static Iterator<Tuple2<Slot<Shape>, ComplexSegment>> ramp(Slot<Shape> slot) {
    Shape shape = slot.shape();
    List<Tuple2<Slot<Shape>, ComplexSegment>> segments = new ArrayList<>();
    for (long offset = 0; offset < shape.pixels(); offset += 53) {
      ComplexSamples values =
          ComplexSamples.allocate(Precision.DOUBLE, (int) Math.min(53, shape.pixels() - offset));
      for (int i = 0; i < values.length(); i++) {
        long row = (offset + i) / shape.width();
        long column = (offset + i) % shape.width();
        double angle = -2 * Math.PI * (2.0 * row / shape.height() + 4.0 * column / shape.width());
        values.set(i, Math.cos(angle), Math.sin(angle));
      }
      segments.add(new Tuple2<>(slot, new ComplexSegment(offset, values)));
    }
    Collections.shuffle(segments, new Random(1));
    return segments.iterator();
  }
}
