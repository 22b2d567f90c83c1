package org.punctum.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.sdp.NoiseBall;
import org.punctum.core.sdp.PhaseLift;
import org.punctum.core.sdp.SdpReport;
import org.punctum.core.sdp.SdpSolution;
import org.punctum.core.sdp.Tree;
import org.punctum.core.sdp.TreeLift;
import org.punctum.core.signal.Samples;

/**
 * Times the tree solver beside the dense one and CSDP on the same noisy programs, all on one thread
 * and to a duality gap of 1e-8, and then alone on longer signals.
 */
public final class SdpBenchmark {
  private static final int LENGTH = 64;
  private static final int LONGEST = 65_536;

  /** An SNR of 30 dB. */
  private static final double NOISE = Math.sqrt(1e-3);

  private SdpBenchmark() {}

  private record Timed<T>(T result, double millis) {}

  private record Problem(Tree tree, int length, double[] intensities) {
    static Problem of(Tree tree, int length) {
      Random random = new Random(length);
      Complex[] signal = new Complex[length];
      signal[0] = Complex.ONE;
      for (int n = 1; n < length; n++) {
        signal[n] = new Complex(random.nextGaussian(), random.nextGaussian()).times(Math.sqrt(0.5));
      }
      double[] intensities = new double[4 * (length - 1)];
      int l = 0;
      for (Mask mask : MaskSet.paper().masks()) {
        for (int block = 0; block < length - 1; block++) {
          double exact = mask.intensity(signal[tree.parent(block)], signal[block + 1]);
          intensities[l++] = exact + NOISE * random.nextGaussian();
        }
      }
      return new Problem(tree, length, intensities);
    }

    double radius() {
      return Math.sqrt(intensities.length) * NOISE;
    }

    String ensemble() {
      return tree == Tree.STAR ? "Ψ" : "Φ";
    }

    MeasurementVectors vectors() {
      return MeasurementVectors.of(tree, MaskSet.paper(), length);
    }

    SdpReport solveOnTree() {
      List<Samples> frames = new ArrayList<>();
      for (int mask = 0; mask < 4; mask++) {
        frames.add(Samples.of(intensities).slice(mask * (length - 1), length - 1));
      }
      return converged(TreeLift.solve(tree, MaskSet.paper(), frames, NoiseBall.ofRadius(radius())));
    }

    SdpReport solveDensely() {
      return converged(PhaseLift.solve(vectors(), intensities, NoiseBall.ofRadius(radius())));
    }
  }

  public static void main(String[] args) throws Exception {
    print("| N = %d | solver | least trace | ms | over the tree solver |", LENGTH);
    print("|---|---|---|---|---|");
    for (Tree tree : Tree.values()) {
      compare(Problem.of(tree, LENGTH));
    }
    print("%n| N | ensemble | iterations | ms | µs for each entry and iteration |");
    print("|---|---|---|---|---|");
    for (int length = 4 * LENGTH; length <= LONGEST; length *= 4) {
      for (Tree tree : Tree.values()) {
        Problem problem = Problem.of(tree, length);
        Timed<SdpReport> timed = fastest(0.2, problem::solveOnTree);
        int iterations = timed.result().iterations();
        print(
            "| %,d | %s | %d | %.1f | %.2f |",
            length,
            problem.ensemble(),
            iterations,
            timed.millis(),
            1e3 * timed.millis() / length / iterations);
      }
    }
  }

  private static void compare(Problem problem) throws Exception {
    Timed<Double> tree = fastest(1.5, () -> problem.solveOnTree().trace());
    row(problem, "tree", tree, tree);
    row(problem, "dense", fastest(2, () -> problem.solveDensely().trace()), tree);
    Path file = Files.createTempFile("punctum-", ".dat-s");
    try {
      Csdp.dense(problem.vectors(), problem.intensities(), problem.radius()).write(file);
      row(problem, "CSDP, dense form", fastest(0, () -> Csdp.solve(file)), tree);
      Csdp.tree(problem.tree(), problem.intensities(), problem.radius()).write(file);
      row(problem, "CSDP, tree form", fastest(0, () -> Csdp.solve(file)), tree);
    } catch (IOException e) {
      System.err.println("No figure for CSDP (Debian's coinor-csdp): " + e.getMessage());
    } finally {
      Files.delete(file);
    }
  }

  private static void row(Problem problem, String solver, Timed<Double> timed, Timed<Double> tree) {
    print(
        "| %s | %s | %.6f | %.2f | %,.0f× |",
        problem.ensemble(), solver, timed.result(), timed.millis(), timed.millis() / tree.millis());
  }

  /** The best of at least three runs that together take at least so long. */
  private static <T> Timed<T> fastest(double seconds, Callable<T> solver) throws Exception {
    Timed<T> best = once(solver);
    double spent = best.millis();
    for (int runs = 1; runs < 3 || spent < 1e3 * seconds; runs++) {
      Timed<T> run = once(solver);
      spent += run.millis();
      best = run.millis() < best.millis() ? run : best;
    }
    return best;
  }

  private static <T> Timed<T> once(Callable<T> solver) throws Exception {
    long start = System.nanoTime();
    T result = solver.call();
    return new Timed<>(result, (System.nanoTime() - start) / 1e6);
  }

  private static SdpReport converged(SdpSolution solution) {
    if (!solution.report().converged()) {
      throw new IllegalStateException(solution.report().describe());
    }
    return solution.report();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
