package org.punctum.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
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

/** How often each diagnosis fires on its fault, and how often any fires on healthy signals. */
public final class DiagnosisBenchmark {
  private static final Setup PSI = Setup.of(Ensemble.PSI, Optics.REFERENCE);
  private static final Setup PHI = Setup.of(Ensemble.PHI, Optics.FOURIER);
  private static final Setup STEPS = PSI.withMasks(MaskSet.phaseSteps(0, 90, 180, 270));
  private static final List<Noise> NOISES =
      List.of(
          Noise.NONE,
          new Noise.Gaussian(30),
          new Noise.Gaussian(10),
          new Noise.Poisson(1000),
          new Noise.Poisson(10),
          new Noise.Poisson(1));

  /** These two report the size of the error, and are no claim that the model is wrong. */
  private static final List<String> NOT_FAULTS = List.of("the noise is too", "the chain is broken");

  private DiagnosisBenchmark() {}

  public static void main(String[] args) {
    System.out.println(
        "| signals | no noise | 30 dB | 10 dB | 1,000 photons | 10 photons | 1 photon |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|");
    healthy("psi", PSI, 16, 5000);
    healthy("psi", PSI, 512, 2000);
    healthy("psi", PSI, 8192, 100);
    healthy("phi", PHI, 128, 2000);
    healthy("four steps", STEPS, 128, 2000);
    Consumer<List<Samples>> exchange = frames -> Collections.swap(frames, 0, 1);
    faulty("masks 1 and 2 exchanged", "masks in the wrong order", PSI, exchange);
    faulty("phi taken for psi", "wrong ensemble", PHI, frames -> {});
    for (int percent : new int[] {5, 20}) {
      faulty(
          "mask 2 exposed " + percent + " % more",
          "unequal exposure",
          PSI,
          frames -> change(frames.get(1), value -> value * (1 + percent / 100.0)));
    }
    faulty("the top 2 % clipped", "saturation", PSI, DiagnosisBenchmark::clip);
  }

  private static void healthy(String name, Setup setup, int length, int signals) {
    System.out.printf(Locale.ROOT, "| healthy %s, N = %,d |", name, length);
    for (Noise noise : NOISES) {
      long alarms =
          reasons(new Specimens(setup, Shape.line(length), noise), setup, signals, frames -> {})
              .stream()
              .filter(reason -> NOT_FAULTS.stream().noneMatch(reason::startsWith))
              .count();
      System.out.printf(Locale.ROOT, " %d of %,d |", alarms, signals);
    }
    System.out.println();
  }

  private static void faulty(
      String name, String cause, Setup taken, Consumer<List<Samples>> fault) {
    System.out.printf("| %s, N = 4,096 |", name);
    for (Noise noise : NOISES) {
      long found =
          reasons(new Specimens(taken, Shape.line(4096), noise), PSI, 50, fault).stream()
              .filter(reason -> reason.startsWith(cause))
              .count();
      System.out.printf(Locale.ROOT, " %d %% |", 2 * found);
    }
    System.out.println();
  }

  private static List<String> reasons(
      Specimens specimens, Setup solvedAs, int signals, Consumer<List<Samples>> fault) {
    Fourier fourier = new Fourier();
    SignalSolver solver = new SignalSolver(SolverSettings.of(solvedAs, Estimator.ALGEBRAIC));
    List<String> reasons = new ArrayList<>();
    for (int signal = 0; signal < signals; signal++) {
      List<Samples> frames = new ArrayList<>(specimens.simulate(signal, fourier).frames());
      fault.accept(frames);
      reasons.add(solver.solve(specimens.shape(), frames).quality().reason());
    }
    reasons.removeIf(Objects::isNull);
    return reasons;
  }

  private static void clip(List<Samples> frames) {
    Samples first = frames.get(0);
    double[] sorted = IntStream.range(0, first.length()).mapToDouble(first::get).sorted().toArray();
    double level = sorted[sorted.length * 98 / 100];
    frames.forEach(frame -> change(frame, value -> Math.min(value, level)));
  }

  private static void change(Samples frame, DoubleUnaryOperator change) {
    for (int i = 0; i < frame.length(); i++) {
      frame.set(i, change.applyAsDouble(frame.get(i)));
    }
  }
}
