package org.punctum.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SolverSettings;

/** The time to solve and assess one float signal on one core, without I/O or a transform. */
public final class SolverBenchmark {
  private SolverBenchmark() {}

  public static void main(String[] args) {
    Setup psi = Setup.of(Ensemble.PSI, Optics.REFERENCE);
    Workbench.heading("ensemble", "masks", "estimator", "512×512 (ms)", "N = 512 (µs)");
    for (Estimator estimator : List.of(Estimator.ALGEBRAIC, Estimator.ML, Estimator.POISSON)) {
      print(SolverSettings.of(psi, estimator));
    }
    print(
        SolverSettings.of(psi.withMasks(MaskSet.phaseSteps(0, 90, 180, 270)), Estimator.ALGEBRAIC));
    print(
        SolverSettings.of(
            psi.withMasks(MaskSet.phaseSteps(0, 60, 120, 180, 240, 300)), Estimator.ALGEBRAIC));
    for (Estimator estimator : List.of(Estimator.ALGEBRAIC, Estimator.ML)) {
      print(SolverSettings.of(Setup.of(Ensemble.PHI, Optics.DIRECT), estimator));
    }
  }

  private static void print(SolverSettings settings) {
    Workbench.row(
        settings.describe().getOrDefault("ensemble", ""),
        settings.setup().masks().describe(),
        settings.describe().getOrDefault("estimator", ""),
        leastSeconds(settings, new Shape(512, 512), 2) * 1e3,
        leastSeconds(settings, Shape.line(512), 100) * 1e6);
  }

  /** Goes through several signals, so that the processor cannot learn the branches of one. */
  private static double leastSeconds(SolverSettings settings, Shape shape, int count) {
    Specimens specimens = new Specimens(settings.setup(), shape, new Noise.Poisson(1000));
    Fourier fourier = new Fourier();
    List<List<Samples>> signals =
        IntStream.range(0, count)
            .mapToObj(signal -> specimens.simulate(signal, fourier).frames())
            .toList();
    SignalSolver solver = new SignalSolver(settings);
    Runnable solveAll = () -> signals.forEach(frames -> solver.solve(shape, frames));
    return Workbench.least(Duration.ofSeconds(3), () -> Workbench.seconds(solveAll)) / count;
  }
}
