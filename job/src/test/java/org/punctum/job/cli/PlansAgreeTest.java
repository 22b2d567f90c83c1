package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.testkit.DuckDb;

/** For random setups, shapes, estimators and tiles, on noisy data with holes, the plans agree. */
class PlansAgreeTest {
  private static final List<List<String>> OPTICS =
      List.of(
          List.of("psi", "fourier"),
          List.of("psi", "direct"),
          List.of("psi", "reference"),
          List.of("phi", "fourier"),
          List.of("phi", "direct"));

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, 15);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void wholeAndTiledGiveTheSameResult(int seed) {
    Random random = new Random(7919L * seed);
    int height = 1 + random.nextInt(12);
    int width = height * (1 + random.nextInt(3)) + 1;
    List<String> setup = setup(OPTICS.get(seed % OPTICS.size()), height * width, random);
    Path clean = folder.resolve("clean");
    Commands.run(
            "simulate",
            "--signals",
            3,
            "--shape",
            height + "x" + width,
            "--photons",
            100000,
            "--precision",
            "double",
            "--seed",
            seed,
            "--output",
            clean,
            setup)
        .expect(0);
    Path frames =
        DuckDb.write(
            "select * replace (list_transform(intensity, lambda b, k: if(k = 2 and mask = 3 and"
                + " signal_id = 1, null, b)) as intensity) from "
                + DuckDb.table(clean),
            folder.resolve("frames.parquet"));
    String estimator = List.of("algebraic", "ml", "poisson").get(seed / OPTICS.size());
    List<Object> common =
        List.of("--input", frames, "--estimator", estimator, "--variance", "--allow-rejects");
    Path whole = folder.resolve("whole");
    Path tiled = folder.resolve("tiled");

    Commands.run("reconstruct", common, setup, "--output", whole, "--plan", "whole").expect(0);
    Commands.run(
            "reconstruct",
            common,
            setup,
            "--output",
            tiled,
            "--plan",
            "tiled",
            "--tile-pixels",
            1 + random.nextInt(height * width / 2))
        .expect(0);

    Results.assertMatches(tiled, whole.resolve("signals"), 1e-24);
    for (String column : List.of("status", "lost_pixels", "repaired_pixels")) {
      assertThat(Results.quality(tiled, column)).isEqualTo(Results.quality(whole, column));
    }
    for (String column : List.of("anchor_amplitude", "noise_level", "predicted_nmse")) {
      Map<String, Object> expected = Results.quality(whole, column);
      Results.quality(tiled, column).forEach((id, value) -> assertClose(value, expected.get(id)));
    }
    assertClose(totalVariance(tiled), totalVariance(whole));
  }

  private static List<String> setup(List<String> optics, int pixels, Random random) {
    List<String> setup =
        new ArrayList<>(List.of("--ensemble", optics.get(0), "--optics", optics.get(1)));
    if (optics.get(0).equals("psi") && !optics.get(1).equals("reference")) {
      setup.add("--anchor=" + random.nextInt(pixels));
    }
    if (optics.get(1).equals("fourier") && random.nextBoolean()) {
      setup.add("--centered");
    }
    return setup;
  }

  private static double totalVariance(Path result) {
    return DuckDb.number(
        "select sum(list_sum(variance)) from " + DuckDb.table(result.resolve("signals")));
  }

  private static void assertClose(Object actual, Object expected) {
    if (expected == null) {
      assertThat(actual).isNull();
    } else {
      assertThat((Double) actual).isCloseTo((Double) expected, withinPercentage(1e-6));
    }
  }
}
