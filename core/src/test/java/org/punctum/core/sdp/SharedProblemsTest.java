package org.punctum.core.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.testkit.SharedFiles;

/** Six noisy programs whose least trace CVXOPT found. */
class SharedProblemsTest {
  private record Problem(String json) {
    static Problem read(int line) throws IOException {
      return new Problem(Files.readAllLines(SharedFiles.path("cases/sdp.jsonl")).get(line));
    }

    double[] numbers(String key) {
      Matcher value = Pattern.compile('"' + key + "\":([^\"]*)").matcher(json);
      assertThat(value.find()).isTrue();
      return Arrays.stream(value.group(1).split("[\\[\\]}, ]+"))
          .filter(word -> !word.isEmpty())
          .mapToDouble(Double::parseDouble)
          .toArray();
    }

    Tree tree() {
      assertThat(json).containsAnyOf("\"psi\"", "\"phi\"");
      return json.contains("\"psi\"") ? Tree.STAR : Tree.PATH;
    }

    NoiseBall ball() {
      return NoiseBall.ofRadius(numbers("radius")[0]);
    }

    MeasurementVectors vectors() {
      int n = (int) numbers("n")[0];
      Samples re = Samples.of(numbers("vectors_re"));
      Samples im = Samples.of(numbers("vectors_im"));
      return new MeasurementVectors(
          IntStream.range(0, re.length() / n)
              .mapToObj(l -> new ComplexSamples(re.slice(l * n, n), im.slice(l * n, n)))
              .toList());
    }

    void assertSolvedBy(SdpReport report) {
      assertThat(report.trace()).isCloseTo(numbers("least_trace")[0], withinPercentage(1e-4));
      assertThat(report.primalResidual()).isLessThan(1e-8);
      assertThat(report.converged()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void theDenseSolverReachesTheOptimum(int line) throws IOException {
    Problem problem = Problem.read(line);
    problem.assertSolvedBy(
        PhaseLift.solve(problem.vectors(), problem.numbers("intensities"), problem.ball())
            .report());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void theTreeSolverReachesTheOptimum(int line) throws IOException {
    Problem problem = Problem.read(line);
    List<Samples> frames = Signals.frames(problem.numbers("intensities"), 4);
    problem.assertSolvedBy(
        TreeLift.solve(problem.tree(), MaskSet.paper(), frames, problem.ball()).report());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void ourEnsemblesAreTheSameVectors(int line) throws IOException {
    Problem problem = Problem.read(line);
    MeasurementVectors theirs = problem.vectors();
    MeasurementVectors ours = Signals.ensemble(problem.tree(), theirs.length());
    assertThat(ours.count()).isEqualTo(theirs.count());
    for (int l = 0; l < ours.count(); l++) {
      assertThat(Signals.nmse(ours.get(l), theirs.get(l))).isLessThan(1e-28);
    }
  }

  /** L·σ², as printed, is the square of the radius that the problems have. */
  @Test
  void thePapersRadiusIsInfeasibleInFiveOfThem() throws IOException {
    int infeasible = 0;
    for (int line = 0; line < 6; line++) {
      Problem problem = Problem.read(line);
      NoiseBall printed = NoiseBall.ofRadius(Math.pow(problem.numbers("radius")[0], 2));
      SdpReport report =
          PhaseLift.solve(problem.vectors(), problem.numbers("intensities"), printed).report();
      infeasible += report.primalResidual() > 1e-4 ? 1 : 0;
    }
    assertThat(infeasible).isEqualTo(5);
  }
}
