package org.punctum.job.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.linesOf;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.compare.Overlap;
import org.punctum.job.cli.Commands;

class ExperimentTest {
  @TempDir Path temp;

  /** The reference figures are from an implementation in NumPy. */
  @Test
  void psiMatchesTheReferenceFigures() throws IOException {
    Path folder = temp.resolve("figures 100% [a]");
    Commands.run("experiment", "psi", "--signals", 150, "--output", folder).expect(0);

    Path csv = folder.resolve("psi.csv");
    assertThat(Files.readString(csv)).startsWith("curve,snr_db,nmse_db,ci_low_db,ci_high_db");
    Map.of(10, -9.52, 20, -19.59, 30, -29.59, 40, -39.59, 50, -49.59)
        .forEach(
            (snr, expected) ->
                assertThat(nmse(csv, "fixed-anchor", snr)).isCloseTo(expected, within(0.15)));
    assertThat(nmse(csv, "fixed-anchor-ml", 30))
        .isCloseTo(nmse(csv, "cramer-rao", 30), within(0.1));
    assertThat(nmse(csv, "cramer-rao", 30)).isCloseTo(-29.96, within(0.05));
    assertThat(nmse(csv, "bound", 30)).isCloseTo(ErrorSums.decibels(72e-3), within(0.02));
    assertThat(nmse(csv, "bound", 0))
        .isCloseTo(ErrorSums.decibels(42 * Math.sqrt(1.5)), within(0.02));
    assertThat(ImageIO.read(folder.resolve("psi.png").toFile()).getWidth()).isGreaterThan(500);
  }

  /** These errors have heavy tails, so it takes many signals to come within a decibel. */
  @ParameterizedTest
  @CsvSource({
    "PSI, random-anchor, 30, -22",
    "PHI, chain-32, 30, -9.9",
    "PHI, chain-512, 50, -12.9",
    "PHI, ring-ml-32, 30, -15.4",
    "PHI, ring-ml-512, 50, -18.8"
  })
  void theOtherCurvesMatchTheirs(Experiment experiment, String curve, int snr, double expected) {
    Curve series =
        experiment.series().stream().filter(s -> s.name().equals(curve)).findFirst().orElseThrow();
    assertThat(series.simulate(0, 0, 1500, List.of(snr)).get(0).nmseDecibels())
        .isCloseTo(expected, within(1.0));
  }

  @Test
  void theTheoremsHoldExceptWhereBlocksShareAZero() throws IOException {
    String out =
        Commands.run("experiment", "theorems", "--signals", 3, "--output", temp).expect(0).out();

    assertThat(out)
        .containsPattern("certificate +psi +holds in 15 of 15")
        .containsPattern("tangent +phi-shared-zero +holds in 0 of 15");
    List<String[]> rows =
        Files.readAllLines(temp.resolve("theorems.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .toList();
    assertThat(rows)
        .hasSize(52)
        .allSatisfy(row -> assertThat(row[5]).isEqualTo(row[2].endsWith("zero") ? "0" : row[4]));
    assertThat(temp.resolve("theorems.csv")).content().contains("5.3,null-space,phi,8,1,1,42.00,");
    assertThat(ImageIO.read(temp.resolve("theorems.png").toFile()).getWidth()).isGreaterThan(500);
  }

  @Test
  void phisBoundIsThePapers() {
    Commands.run("experiment", "phi", "--signals", 2, "--output", temp).expect(0);
    assertThat(nmse(temp.resolve("phi.csv"), "bound-512", 50))
        .isCloseTo(ErrorSums.decibels(12 * 512e-5), within(0.02));
  }

  @Test
  void theSeedAloneDecidesTheNumbers() throws IOException {
    assertThat(comparison("a", 1)).isEqualTo(comparison("b", 1)).isNotEqualTo(comparison("c", 2));
  }

  /** The whole of Figure 5 is too slow for a test, so its curves run on shorter signals. */
  @Test
  void theSemidefiniteCurvesFallWithTheNoise() {
    for (Curve full : Experiment.SDP.series()) {
      List<ErrorSums> errors =
          new Curve(full.name(), 6, false, full.method()).simulate(0, 0, 3, List.of(50, 70));
      assertThat(errors.get(0).nmseDecibels() - errors.get(1).nmseDecibels())
          .as(full.name())
          .isCloseTo(20, within(2.0));
      assertThat(errors.get(0).failures()).isZero();
    }
  }

  @Test
  void theIntervalHoldsTheTruthNineteenTimesInTwenty() {
    Random random = new Random(1);
    int held = 0;
    for (int trial = 0; trial < 1000; trial++) {
      ErrorSums errors = ErrorSums.NONE;
      for (int signal = 0; signal < 30; signal++) {
        double error = Math.sqrt(random.nextDouble(0.05, 0.15));
        double norm = Math.sqrt(random.nextDouble(0.5, 1.5));
        errors = errors.plus(ErrorSums.of(new Overlap(norm, 1, 0, error), false));
      }
      held += Math.abs(errors.nmseDecibels() + 10) <= errors.margin() ? 1 : 0;
    }
    assertThat(held).isBetween(930, 970);
  }

  @Test
  void anEarlierRunIsKeptUnlessOverwritten() throws IOException {
    Path csv = Files.writeString(temp.resolve("psi.csv"), "earlier");
    assertThat(Commands.run("experiment", "all", "--output", temp).expect(1).err())
        .contains("psi.csv already exists", "--overwrite");
    assertThat(csv).hasContent("earlier");
    Commands.run("experiment", "PSI", "--signals", 1, "--output", temp, "--overwrite").expect(0);
    assertThat(nmse(csv, "fixed-anchor", 30)).isNegative();
  }

  @Test
  void wrongUsageIsRefusedBeforeAnyWork() throws IOException {
    assertThat(Commands.run("experiment", "chi", "--output", temp).expect(2).err())
        .contains("psi, phi, sdp, comparison, theorems or all");
    assertThat(Commands.run("experiment", "psi", "--signals", 0, "--output", temp).expect(2).err())
        .contains("--signals");
    Path file = Files.createFile(temp.resolve("file"));
    assertThat(Commands.run("experiment", "all", "--output", file).expect(1).err())
        .contains("as a folder");
  }

  private String comparison(String folder, long seed) throws IOException {
    Path output = temp.resolve(folder);
    Commands.run("experiment", "comparison", "--signals", 3, "--seed", seed, "--output", output)
        .expect(0);
    return Files.readString(output.resolve("comparison.csv"));
  }

  private static double nmse(Path csv, String curve, int snr) {
    return linesOf(csv.toFile(), "UTF-8").stream()
        .filter(line -> line.startsWith(curve + "," + snr + ","))
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[2]))
        .findFirst()
        .orElseThrow();
  }
}
