package org.punctum.core.solve;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import org.punctum.core.compare.Overlap;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.SignalSolver.Solution;

/** A simulated signal, whose frames a test may spoil before solving them. */
public record Trial(Setup setup, Shape shape, ComplexSamples truth, List<Samples> frames) {
  public static final Setup PSI_DIRECT = Setup.of(Ensemble.PSI, Optics.DIRECT);
  public static final Setup PSI_REFERENCE = Setup.of(Ensemble.PSI, Optics.REFERENCE);
  public static final Setup PSI_FOURIER = Setup.of(Ensemble.PSI, Optics.FOURIER);
  public static final Setup PHI_DIRECT = Setup.of(Ensemble.PHI, Optics.DIRECT);
  public static final Setup PHI_FOURIER = Setup.of(Ensemble.PHI, Optics.FOURIER);

  private static final Fourier FOURIER = new Fourier();

  /** What came of a trial. */
  public record Outcome(double nmse, Quality quality) {}

  public static Trial of(Setup setup, Shape shape, Noise noise, long seed) {
    return of(new Simulator(setup, null, noise, seed), shape, Precision.DOUBLE);
  }

  public static Trial of(Simulator simulator, Shape shape, Precision precision) {
    return of(simulator, shape, simulator.speckle(0).segment(0, (int) shape.pixels(), precision));
  }

  public static Trial of(Simulator simulator, Shape shape, ComplexSamples object) {
    Simulation made = simulator.expose(0, shape, object).simulate(object, FOURIER);
    return new Trial(simulator.setup(), shape, made.truth(), made.frames());
  }

  public static List<Trial> many(int count, Setup setup, Shape shape, Noise noise) {
    return LongStream.range(0, count).mapToObj(seed -> of(setup, shape, noise, seed)).toList();
  }

  public static double meanDecibels(List<Trial> trials, Estimator estimator) {
    return decibels(
        trials.stream().mapToDouble(trial -> trial.solve(estimator).nmse).average().orElseThrow());
  }

  public static double decibels(double nmse) {
    return 10 * Math.log10(nmse);
  }

  /** The same frames, to be solved as if taken in another way. */
  public Trial takenAs(Setup other) {
    return new Trial(other, shape, truth, frames);
  }

  public Trial change(int mask, DoubleUnaryOperator change) {
    Samples frame = frames.get(mask);
    for (int i = 0; i < frame.length(); i++) {
      frame.set(i, change.applyAsDouble(frame.get(i)));
    }
    return this;
  }

  public Trial changeAll(DoubleUnaryOperator change) {
    for (int mask = 0; mask < frames.size(); mask++) {
      change(mask, change);
    }
    return this;
  }

  public Outcome solve(Estimator estimator) {
    return solve(SolverSettings.of(setup, estimator));
  }

  public Outcome solve(SolverSettings settings) {
    Solution solution = solution(settings);
    return new Outcome(Overlap.of(solution.values(), truth).nmse(), solution.quality());
  }

  public Solution solution(SolverSettings settings) {
    List<Samples> copies = frames.stream().map(frame -> frame.slice(0, frame.length())).toList();
    return new SignalSolver(settings).solve(shape, copies);
  }
}
