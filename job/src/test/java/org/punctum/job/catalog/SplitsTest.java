package org.punctum.job.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.parquet.ColumnType;

class SplitsTest {
  @Test
  void aTableOfOneRowGroupKeepsEveryCoreBusy() {
    Splits splits = split(4, 1000);

    assertThat(splits.tasks()).isEqualTo(4);
    assertThat(splits.endOfShare(0, 249)).isEqualTo(250);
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
      Splits splits = split(cores, rows);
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

  /** Each row weighs 1. */
  private static Splits split(int cores, long... rows) {
    List<RowGroup> groups = Arrays.stream(rows).mapToObj(n -> new RowGroup(0, 0, n, n)).toList();
    IntensitySchema schema = new IntensitySchema(Precision.FLOAT, ColumnType.LONG, Map.of());
    return new Splits(new TableIndex(List.of(), groups, schema), rows, cores, 1, Long.MAX_VALUE);
  }
}
