package org.punctum.benchmarks;

import java.util.List;
import org.punctum.core.compare.Overlap;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;

/** Seeded speckle signals of one kind, simulated and solved in memory. */
record Specimens(Setup setup, Shape shape, Noise noise) {
  /** The mean true and predicted NMSE, in decibels. */
  record Errors(double actual, double predicted) {}

  Simulation simulate(long signal, Fourier fourier) {
    Simulator simulator = new Simulator(setup, null, noise, 0);
    ComplexSamples object =
        simulator.speckle(signal).segment(0, (int) shape.pixels(), Precision.FLOAT);
    return simulator.exposeSpeckle(signal, shape, Precision.FLOAT).simulate(object, fourier);
  }

  /** Solves the same signals with each estimator. Their frames must need no reordering. */
  List<Errors> errors(int signals, List<Estimator> estimators) {
    Fourier fourier = new Fourier();
    List<SignalSolver> solvers =
        estimators.stream().map(each -> new SignalSolver(SolverSettings.of(setup, each))).toList();
    double[][] sums = new double[solvers.size()][2];
    for (int signal = 0; signal < signals; signal++) {
      Simulation simulation = simulate(signal, fourier);
      for (int e = 0; e < sums.length; e++) {
        Solution solution = solvers.get(e).solve(shape, simulation.frames());
        sums[e][0] += Overlap.of(solution.values(), simulation.truth()).nmse() / signals;
        sums[e][1] += solution.quality().predictedNmse() / signals;
      }
    }
    return List.of(sums).stream()
        .map(sum -> new Errors(decibels(sum[0]), decibels(sum[1])))
        .toList();
  }

  static double decibels(double nmse) {
    return 10 * Math.log10(nmse);
  }
}
