package org.punctum.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SolverSettings;

/** The time to survey, audit and solve one float signal on one core, without I/O or a transform. */
public final class SolverBenchmark {
  private static final long NANOS_FOR_EACH = 3_000_000_000L;

  private SolverBenchmark() {}

  public static void main(String[] args) {
    Setup psi = Setup.of(Ensemble.PSI, Optics.REFERENCE);
    System.out.println("| ensemble | estimator | 512×512 (ms) | N = 512 (µs) |");
    System.out.println("|---|---|--:|--:|");
    for (Estimator estimator : List.of(Estimator.ALGEBRAIC, Estimator.ML, Estimator.POISSON)) {
      print(SolverSettings.of(psi, estimator));
    }
    print(SolverSettings.of(Setup.of(Ensemble.PHI, Optics.DIRECT), Estimator.ML));
  }

  private static void print(SolverSettings settings) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.2f | %.1f |%n",
        settings.describe().get("ensemble"),
        settings.describe().get("estimator"),
        leastNanos(settings, new Shape(512, 512), 2) / 1e6,
        leastNanos(settings, Shape.line(512), 100) / 1e3);
  }

  /** Goes through several signals, so that the processor cannot learn the branches of one. */
  private static double leastNanos(SolverSettings settings, Shape shape, int count) {
    Specimens specimens = new Specimens(settings.setup(), shape, new Noise.Poisson(1000));
    Fourier fourier = new Fourier();
    List<List<Samples>> signals =
        IntStream.range(0, count)
            .mapToObj(signal -> specimens.simulate(signal, fourier).frames())
            .toList();
    SignalSolver solver = new SignalSolver(settings);
    long[] least = new long[count];
    Arrays.fill(least, Long.MAX_VALUE);
    for (long begun = System.nanoTime(); System.nanoTime() - begun < NANOS_FOR_EACH; ) {
      for (int signal = 0; signal < count; signal++) {
        long start = System.nanoTime();
        solver.solve(shape, signals.get(signal));
        least[signal] = Math.min(least[signal], System.nanoTime() - start);
      }
    }
    return Arrays.stream(least).average().orElseThrow();
  }
}
