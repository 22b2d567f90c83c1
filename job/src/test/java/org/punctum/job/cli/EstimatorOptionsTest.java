package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.punctum.job.cli.Commands.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.testkit.DuckDb;

class EstimatorOptionsTest {
  @TempDir Path folder;

  @Test
  void estimatedStepsAndVariancesReachTheResultInBothPlans() {
    Path frames = folder.resolve("frames");
    run(
            "simulate",
            "--shape",
            "50x60",
            "--optics",
            "reference",
            "--phase-steps",
            "0; 72,5; 130; 220; 300",
            "--photons",
            1e4,
            "--output",
            frames)
        .expect(0);
    for (String plan : List.of("whole", "tiled")) {
      Path result = folder.resolve(plan);
      run(
              "reconstruct",
              "--input",
              frames,
              "--optics",
              "reference",
              "--phase-steps",
              "auto",
              "--estimator",
              "poisson",
              "--variance",
              "--plan",
              plan,
              "--tile-pixels",
              700,
              "--output",
              result)
          .expect(0);
      Map<String, Object> quality =
          DuckDb.query("from " + DuckDb.table(result.resolve("quality"))).get(0);
      String[] steps = ((String) quality.get("phase_steps")).split(",", -1);
      assertThat(Arrays.stream(steps).mapToDouble(Double::parseDouble).toArray())
          .containsExactly(new double[] {0, 72.5, 130, 220, 300}, within(0.1));
      double variance =
          DuckDb.number(
              "select sum(list_sum(variance)) / 3000 from "
                  + DuckDb.table(result.resolve("signals")));
      assertThat(variance / (Double) quality.get("pixel_variance")).isCloseTo(1, within(0.05));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --phase-steps 0,90                     | Between 3 and 256 phase steps
          --phase-steps 0,1.57,3.14,4.71         | Steps are in degrees
          --phase-steps 0,ninety,180             | "ninety" is not a number
          --phase-steps 0,90,180 --ensemble phi  | do not measure the amplitudes
          --phase-steps 0,90,180 --optics direct | Use --optics reference
          --phase-steps auto --estimator sdp     | --estimator sdp needs masks
          --centered --optics direct             | needs --optics fourier
          --anchor -1                            | an index from 0
          --reference-intensity 0                | must be a positive number
          --read-noise 2                         | only by --estimator poisson
          --estimator poisson --detector-gain 0  | must be a positive number
          --noise-level 1                        | only by --estimator sdp
          --saturation NaN                       | must be a positive number
          """)
  void settingsThatCannotWorkAreUsageErrors(String options, String message) {
    Commands.Outcome outcome =
        run(
            "reconstruct",
            "--input",
            folder,
            "--output",
            folder.resolve("result"),
            List.of(options.split(" ", -1)));
    assertThat(outcome.expect(2).err()).contains(message);
  }
}
