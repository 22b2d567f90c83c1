package org.punctum.job.shuffle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.punctum.job.cli.Commands;

class PackingTest {
  @Test
  void noPartitionExceedsItsCapacityByMoreThanOneItem() {
    List<Long> sizes = new Random(1).longs(300, 1, 100).boxed().toList();
    Packing<Long> packing =
        Packing.of(Commands.engine().context().parallelize(sizes, 4), size -> size);
    Packing.Cuts cuts = packing.cut(2000, 2);

    List<List<Long>> partitions =
        Shuffle.send(packing.items(), cuts.partitions(), item -> cuts.partitionOf(item.start()))
            .map(Packing.Placed::item)
            .glom()
            .collect();

    assertThat(packing.total()).isEqualTo(sum(sizes));
    assertThat(partitions).hasSize((int) Math.ceil(sum(sizes) / 2000.0));
    assertThat(partitions).allSatisfy(items -> assertThat(sum(items)).isBetween(1600L, 2099L));
    assertThat(partitions.stream().flatMap(List::stream))
        .containsExactlyInAnyOrderElementsOf(sizes);
  }

  @Test
  void nothingPacksIntoOnePartition() {
    Packing<Long> packing = Packing.of(Commands.engine().context().<Long>emptyRDD(), size -> size);
    assertThat(packing.cut(10, 0).partitions()).isOne();
    assertThat(packing.items().collect()).isEmpty();
  }

  private static long sum(List<Long> sizes) {
    return sizes.stream().mapToLong(Long::longValue).sum();
  }
}
