package org.punctum.job.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.punctum.datasets.intensity.RowSpan;

class SplitterTest {
  @Test
  void aTableOfOneRowGroupKeepsEveryCoreBusy() {
    Splitter.Splits splits = split(4, 1000);

    assertThat(splits.tasks()).isEqualTo(4);
    assertThat(splits.cut(new RowSpan(0, 249, 300, false)))
        .extracting(RowSpan::end)
        .containsExactly(250L, 300L);
    assertThat(splits.taskOf(0, 249)).isNotEqualTo(splits.taskOf(0, 250));
  }

  @Test
  void theHeaviestTaskStartsFirst() {
    assertThat(split(2, 100, 100, 100, 100, 100, 300).taskOf(5, 0)).isZero();
  }

  @Test
  void noTaskGetsMuchMoreThanACoresShare() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      long[] rows = random.longs(1 + random.nextInt(30), 50, 2000).toArray();
      int cores = 1 + random.nextInt(16);
      Splitter.Splits splits = split(cores, rows);
      long[] loads = new long[splits.tasks()];
      for (int group = 0; group < rows.length; group++) {
        for (long row = 0; row < rows[group]; row++) {
          loads[splits.taskOf(group, row)]++;
        }
      }
      long share = Arrays.stream(rows).sum() / cores;
      assertThat(Arrays.stream(loads).max().orElseThrow()).isLessThanOrEqualTo(share * 3 / 2 + 1);
    }
  }

  @Test
  void aStackIsCutOnlyBetweenItsChunks() {
    Random random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      int cores = 1 + random.nextInt(8);
      long step = 1L + random.nextInt(50);
      long rows = step * cores + random.nextInt(5000);
      Splitter.Splits splits =
          Splitter.forCores(List.of(new Splitter.Extent(rows, 100 * rows, step)), cores, 1);

      List<RowSpan> spans = splits.cut(new RowSpan(0, 0, rows, false));

      assertThat(spans).hasSize(splits.tasks()).allMatch(span -> span.first() % step == 0);
      assertThat(spans.stream().mapToLong(span -> span.end() - span.first()).sum()).isEqualTo(rows);
      assertThat(spans).extracting(span -> splits.taskOf(0, span.first())).doesNotHaveDuplicates();
    }
  }

  /** Each row weighs 1. */
  private static Splitter.Splits split(int cores, long... rows) {
    return Splitter.forCores(
        Arrays.stream(rows).mapToObj(n -> new Splitter.Extent(n, n, n)).toList(), cores, 1);
  }
}
