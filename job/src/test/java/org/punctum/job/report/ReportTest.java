package org.punctum.job.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Status;
import org.punctum.job.cli.Commands;
import org.punctum.job.export.MadeResult;

class ReportTest {
  @TempDir Path folder;

  @Test
  void aMillionSignalsMakeASmallPageThatSaysWhatItLeftOut() throws IOException {
    String page =
        report(
            made -> {
              for (int i = 0; i < 999_999; i++) {
                made.verdict("s" + i, Status.OK, null, i == 500_000 ? 5 : 1e-9 * (i + 1));
              }
              made.rejected("z".repeat(1_000_000), "long ".repeat(1_000_000));
            });
    assertThat(page.length()).isLessThan(500_000);
    assertThat(page).contains("2 more input files", "skipped 1 corrupt file", "in: cut short");
    assertThat(page).contains("The worst 1,000 of 1,000,000", "999,000 signals", "999,987 signals");
    assertThat(
            Pattern.compile("\"row\"><bdi>(.{0,7})").matcher(page).results().map(m -> m.group(1)))
        .hasSize(1000)
        .startsWith("zzzzzzz", "s500000", "s999998")
        .endsWith("s999001");
  }

  @Test
  void aHugeSignalIsListedWithoutBeingRead() throws IOException {
    String page =
        report(
            made -> {
              made.verdict("huge", Status.OK, null, 0);
              made.pixels("huge", new Shape(1 << 20, 1 << 20), MadeResult.bowl(Shape.line(9)));
            });
    assertThat(page).contains("1048576x1048576", "previews end at", "1 signal at exactly zero");
  }

  @Test
  void aResultOfOnlyRejectionsHasAReport() throws IOException {
    assertThat(report(made -> made.rejected("a", "all values are zero")))
        .contains("all values are zero", "No signal has a value")
        .doesNotContain("NaN");
  }

  @Test
  void whatIsNoResultOrNoPageIsRefused() {
    assertThat(Commands.run("report", "--result", folder).expect(1).err())
        .contains(folder + " is not a Punctum result");
    Commands.run("report", "--result", folder, "--page", folder.resolve("scan.h5")).expect(2);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aHistogramDrawsEveryValueAndKnowsTheMedian() {
    Random random = new Random(6);
    for (int trial = 0; trial < 100; trial++) {
      double spread = Math.pow(10, -4 + 6 * random.nextDouble());
      double[] values =
          random
              .doubles(1 + random.nextInt(50), -1, 1)
              .map(u -> Math.pow(10, spread * u))
              .toArray();
      Histogram histogram = new Histogram();
      Arrays.stream(values).forEach(histogram::add);
      Arrays.sort(values);
      assertThat(histogram.median())
          .isCloseTo(values[(values.length - 1) / 2], withinPercentage(0.06));
      int drawn =
          Pattern.compile(": (\\d+)\"></div>")
              .matcher(histogram.render("t").markup())
              .results()
              .mapToInt(bar -> Integer.parseInt(bar.group(1)))
              .sum();
      assertThat(drawn).isEqualTo(values.length);
    }
  }

  private String report(Consumer<MadeResult> content) throws IOException {
    MadeResult.write(folder, Precision.FLOAT, false, content);
    Commands.run("report", "--result", folder).expect(0);
    return Files.readString(folder.resolve("report.html"));
  }
}
