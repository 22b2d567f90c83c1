package org.punctum.job.export;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FileNamesTest {
  private static final List<String> PIECES =
      List.of(
          "a",
          "A",
          "_",
          "/",
          "\\",
          "..",
          ".",
          ":",
          "~",
          " ",
          "é",
          "e\u0301",
          "细",
          "\n",
          "x".repeat(99));

  @Test
  void ordinaryIdsStayReadable() {
    assertThat(FileNames.of("Cell-7", false)).isEqualTo("Cell-7");
    assertThat(FileNames.of("scan/0", false)).isEqualTo("scan_0");
  }

  @Test
  void windowsDevicesAreAvoided() {
    assertThat(FileNames.of("NUL", false)).startsWith("NUL~");
  }

  @Test
  void anyIdsGetSafeNamesThatDifferOnACaseInsensitiveDisk() {
    Random random = new Random(4);
    Set<String> ids = new HashSet<>();
    while (ids.size() < 3000) {
      ids.add(
          random
              .ints(random.nextInt(5), 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(joining()));
    }
    List<String> names = new ArrayList<>();
    for (List<String> rivals : ids.stream().collect(groupingBy(FileNames::clashKey)).values()) {
      rivals.forEach(id -> names.add(FileNames.of(id, rivals.size() > 1).toLowerCase(Locale.ROOT)));
    }
    assertThat(names).allMatch(name -> name.matches("[a-z0-9_~-]{1,117}"));
    assertThat(new HashSet<>(names)).hasSameSizeAs(ids);
  }
}
