package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmallFilesTest {
  @ParameterizedTest
  @ValueSource(ints = {1 << 10, 1 << 18, 1 << 23})
  void tenYearsOfNightsLeaveFewSmallFilesAndCopyEachByteAFewTimes(int bytesANight) {
    Random random = new Random(bytesANight);
    List<Long> files = new ArrayList<>();
    long written = 0;
    long copied = 0;
    for (int night = 0; night < 3650; night++) {
      long fresh = 1L + random.nextInt(2 * bytesANight);
      for (List<Long> group : SmallFiles.toMerge(files, length -> length, fresh)) {
        long merged = group.stream().mapToLong(Long::longValue).sum();
        group.forEach(files::remove);
        files.add(merged);
        copied += merged;
      }
      files.add(fresh);
      written += fresh;
      assertThat(files.stream().filter(length -> length < 16 << 20).count()).isLessThan(20);
    }
    assertThat(copied).isLessThan(12 * written);
  }
}
