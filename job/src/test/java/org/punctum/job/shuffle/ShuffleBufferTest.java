package org.punctum.job.shuffle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.Samples;

class ShuffleBufferTest {
  private record Place(long destination, long tag, long position) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void everyValueArrivesOnceAtItsPlace(int planeCount) {
    SplittableRandom random = new SplittableRandom(planeCount);
    List<Samples> planes =
        Stream.generate(() -> Samples.of(random.doubles(200_000).toArray()))
            .limit(planeCount)
            .toList();
    ShuffleBuffer buffer = new ShuffleBuffer(random.nextInt(1000));
    Map<Place, Integer> sent = new HashMap<>();
    long position = 0;
    for (int from = 0, count; from < 200_000; from += count) {
      count =
          Math.min(
              200_000 - from,
              from == 0 ? 70_000 : random.nextInt(4) > 0 ? 1 : random.nextInt(1, 30));
      long destination = random.nextInt(2);
      long tag = random.nextInt(10) == 0 ? 1 : 0;
      position += random.nextInt(3);
      buffer.add(destination, tag, position, planes, from, count);
      for (int i = 0; i < count; i++) {
        sent.put(new Place(destination, tag, position++), from + i);
      }
    }
    buffer.flush();

    for (ShuffleBlock block : buffer.finished()) {
      assertThat(block.length() * planeCount).isBetween(1, ShuffleBlock.CAPACITY);
      block.forEachSegment(
          (tag, first, stride, from, count) -> {
            for (int i = 0; i < count; i++) {
              int source = sent.remove(new Place(block.destination(), tag, first + i * stride));
              assertThat(block.planes().get(planeCount - 1).get(from + i))
                  .isEqualTo(planes.get(planeCount - 1).get(source));
            }
          });
    }
    assertThat(sent).isEmpty();
  }

  @Test
  void manyDestinationsAreFlushedBeforeTheyFillTheHeap() {
    ShuffleBuffer buffer = new ShuffleBuffer(0);
    List<Samples> values = List.of(Samples.of(new float[10_000]));

    for (int destination = 0; destination < 1000; destination++) {
      buffer.add(destination, 0, 0, values, 0, 10_000);
    }

    assertThat(buffer.finished()).hasSizeGreaterThan(500);
  }
}
