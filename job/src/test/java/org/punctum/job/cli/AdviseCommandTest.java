package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.punctum.job.cli.Commands.run;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.punctum.core.compare.Overlap;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SolverSettings;
import org.punctum.testkit.SharedFiles;

class AdviseCommandTest {
  @Test
  void theAdvisedGainIsTheBestAndGivesTheErrorThatWasPromised() {
    String advice = run("advise", "--shape", "200x200", "--photons", 1000).expect(0).out();
    double gain = number("Best anchor gain:", advice);
    double best = simulated(gain, Estimator.POISSON);
    assertThat(best).isCloseTo(number("--estimator poisson:", advice), withinPercentage(3));
    assertThat(simulated(gain, Estimator.ALGEBRAIC))
        .isCloseTo(number("--estimator algebraic:", advice), withinPercentage(3));
    assertThat(simulated(gain * 1.3, Estimator.POISSON)).isGreaterThan(best);
    assertThat(simulated(gain / 1.3, Estimator.POISSON)).isGreaterThan(best);
  }

  @Test
  void forTheMeasuredCellItPromisesWhatNumPyFound() {
    String advice =
        run(
                "advise",
                "--object",
                SharedFiles.path("measured/hl60-cell/fields.npy"),
                "--photons",
                1e4)
            .expect(0)
            .out();
    assertThat(number("--estimator poisson:", advice)).isCloseTo(0.95e-4, withinPercentage(5));
    assertThat(number("--estimator algebraic:", advice)).isCloseTo(1.06e-4, withinPercentage(5));
  }

  @Test
  void onePixelHasAnErrorToo() {
    String advice = run("advise", "--shape", "1x1", "--photons", 1000).expect(0).out();
    assertThat(number("--estimator poisson:", advice)).isBetween(1e-5, 1e-3);
  }

  @Test
  void mistakesAreUsageErrors() {
    assertThat(run("advise", "--photons", 10).expect(2).err()).contains("--shape");
    assertThat(run("advise", "--shape", 9, "--photons", 0).expect(2).err()).contains("--photons");
    assertThat(run("advise", "--shape", "8x8", "--photons", 9, "--ensemble", "phi").expect(2).err())
        .contains("no anchor");
  }

  private static double number(String label, String text) {
    Matcher matcher = Pattern.compile(label + " +(\\S+)").matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return Double.parseDouble(matcher.group(1));
  }

  private static double simulated(double gain, Estimator estimator) {
    Setup setup = Setup.of(Ensemble.PSI, Optics.FOURIER);
    Shape shape = new Shape(200, 200);
    Simulator simulator = new Simulator(setup, gain, new Noise.Poisson(1000), 1);
    ComplexSamples object = simulator.speckle(0).segment(0, 40_000, Precision.FLOAT);
    Simulation made = simulator.expose(0, shape, object).simulate(object, new Fourier());
    SignalSolver solver = new SignalSolver(SolverSettings.of(setup, estimator));
    return Overlap.of(solver.solve(shape, made.frames()).values(), made.truth()).nmse();
  }
}
