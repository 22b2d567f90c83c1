package org.punctum.job.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.cli.Commands;

/** One contract for records on the driver and on Spark. */
class PartitionedTest {
  private static final List<Integer> NUMBERS = IntStream.range(0, 100).boxed().toList();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bothGiveWhatAStreamGives(boolean onDriver) {
    Engine engine = Commands.engine(onDriver);
    Partitioned<Integer> numbers = Splitter.of(engine).spread(NUMBERS, number -> 1 << 20);

    assertThat(numbers.partitions() == 1).isEqualTo(onDriver);
    assertThat(numbers.collect()).containsExactlyInAnyOrderElementsOf(NUMBERS);
    assertThat(numbers.filter(n -> n % 2 == 0).map(n -> n / 2).reduce(Integer::sum))
        .isEqualTo(49 * 50 / 2);
    assertThat(numbers.countBy(n -> n % 3)).isEqualTo(Map.of(0, 34L, 1, 33L, 2, 33L));
    assertThat(numbers.sortBy(n -> "" + n).take(3)).containsExactly(0, 1, 10);
    assertThat(numbers.sortBy(n -> "" + (1000 + n)).iterator())
        .toIterable()
        .containsExactlyElementsOf(NUMBERS);
    Partitioned<String> words = Splitter.of(engine).spread(List.of("7", "7", "seven"), word -> 1);
    assertThat(
            numbers
                .cogroup(n -> "" + n, words, word -> word, 103)
                .filter(group -> !group.right().isEmpty())
                .map(Object::toString)
                .collect())
        .containsExactlyInAnyOrder(
            "Group[left=[7], right=[7, 7]]", "Group[left=[], right=[seven]]");
    assertThat(engine).extracting("context").matches(spark -> (spark == null) == onDriver);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aShuffleFillsThePartitionsThatItIsTold(boolean onDriver) {
    Engine engine = Commands.engine(onDriver);
    Shared<Integer> tasks = engine.share(3);
    Partitioned<Integer> numbers = Splitter.of(engine).spread(NUMBERS, number -> 1 << 20);

    List<Set<Integer>> remainders =
        numbers
            .shuffle(3, n -> n % 3)
            .map(n -> n % tasks.get())
            .mapPartitions(task -> List.of(Set.copyOf(Iterators.toList(task))).iterator())
            .collect();

    assertThat(remainders).containsExactly(Set.of(0), Set.of(1), Set.of(2));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void costlyWorkIsSpreadAgain(boolean onDriver) {
    Splitter splitter = Splitter.of(Commands.engine(onDriver));

    Partitioned<Integer> costly =
        splitter.respread(splitter.spread(NUMBERS, number -> 1), number -> 1 << 26, 50);

    assertThat(costly.partitions()).isEqualTo(50);
    assertThat(costly.collect()).containsExactlyInAnyOrderElementsOf(NUMBERS);
  }

  @Test
  void smallWorkOfManyTasksNeedsNoSpark() {
    Set<String> shown = ConcurrentHashMap.newKeySet();
    Engine engine = twoThreads((label, done, total) -> shown.add(label + " " + done + "/" + total));
    CyclicBarrier both = new CyclicBarrier(2);
    Partitioned<Integer> numbers = Splitter.of(engine).spread(NUMBERS.subList(0, 8), n -> 1 << 27);

    try (Progress unused = engine.progress("Doubling")) {
      assertThat(numbers.map(n -> meet(both, 2 * n)).collect())
          .containsExactly(0, 2, 4, 6, 8, 10, 12, 14);
    }

    assertThat(shown).contains("Doubling 0/8", "Doubling 8/8");
    assertThat(engine).extracting("context").isNull();
  }

  @Test
  void aFailureOnTheDriverWaitsForRunningTasksAndStartsNoMore() {
    CyclicBarrier both = new CyclicBarrier(2);
    Set<Integer> finished = ConcurrentHashMap.newKeySet();
    PunctumException failure = new PunctumException("The disk is full.");
    Partitioned<Integer> numbers =
        Splitter.of(twoThreads(Progress.Display.NONE)).spread(NUMBERS.subList(0, 8), n -> 1 << 27);

    assertThatThrownBy(
            () ->
                numbers.forEach(
                    n -> {
                      if (n < 2 && meet(both, n) == 0) {
                        throw failure;
                      }
                      LockSupport.parkNanos(200_000_000);
                      finished.add(n);
                    }))
        .isSameAs(failure);

    assertThat(finished).contains(1).doesNotContain(0, 7);
  }

  @Test
  void largeWorkGoesToSpark() {
    Splitter splitter = Splitter.of(Commands.engine(true));
    List<Splitter.Extent> large = List.of(new Splitter.Extent(2, 1L << 44, 1));
    Partitioned<Integer> rows = splitter.spread(List.of(0, 1), row -> 1);

    assertThat(splitter.spreadRows(large).local()).isEmpty();
    assertThat(
            splitter.spreadByRow(rows, large, row -> new RowSpan(0, row, row + 1L, false)).local())
        .isEmpty();
  }

  private static Engine twoThreads(Progress.Display display) {
    return Engine.onDemand(
        Map.of("spark.master", "local[2]", Engine.DRIVER_TASKS_KEY, "true"), display);
  }

  /** Returns once two tasks are running at the same time. */
  private static int meet(CyclicBarrier both, int result) {
    assertThatNoException().isThrownBy(() -> both.await(1, TimeUnit.MINUTES));
    return result;
  }

  @Test
  void manyRecordsNeverStayOnTheDriver() {
    Splitter splitter = Splitter.of(Commands.engine(true));

    assertThat(splitter.yielding(1000).spread(NUMBERS, number -> 1).local()).isPresent();
    assertThat(splitter.yielding(1_000_000).spread(NUMBERS, number -> 1).local()).isEmpty();
  }
}
