package org.punctum.job.experiment;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.punctum.core.contract.Rejection;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.sdp.NoiseBall;
import org.punctum.core.sdp.PhaseLift;
import org.punctum.core.sdp.SdpSolution;
import org.punctum.core.sdp.Tree;
import org.punctum.core.sdp.TreeLift;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SolverSettings;

/** A way to measure a signal and to recover it. */
sealed interface Method extends Serializable {
  /** Sets up for one task. */
  Bench open();

  /** Measures one signal after another. */
  interface Bench {
    Trial measure(ComplexSamples signal, DoubleSupplier gaussian);
  }

  /** One signal's exact intensities, and how to recover it from a noisy copy. */
  record Trial(double[] intensities, Recovery recovery) {}

  /** Recovers a signal, and may overwrite the intensities. */
  interface Recovery {
    Estimate from(double[] intensities, double noise);
  }

  /** A failure, which is a rejection or a solve that did not converge, still has its error. */
  record Estimate(ComplexSamples signal, boolean failed) {
    static Estimate of(SdpSolution solution) {
      return new Estimate(solution.signal(), !solution.report().converged());
    }
  }

  /**
   * The estimators of {@code reconstruct}, which are not told the noise.
   *
   * @param ring whether Φ has the block (x[N − 1], x[0]) too, as with Fourier optics, where the
   *     signal stands for the spectrum
   */
  record Blockwise(Tree tree, boolean ring, Estimator estimator) implements Method {
    @Override
    public Bench open() {
      Ensemble ensemble = tree == Tree.STAR ? Ensemble.PSI : Ensemble.PHI;
      Setup setup = Setup.of(ensemble, ring ? Optics.FOURIER : Optics.DIRECT);
      SignalSolver solver = new SignalSolver(SolverSettings.of(setup, estimator));
      Fourier fourier = new Fourier();
      return (signal, gaussian) ->
          new Trial(
              intensities(tree, signal, signal.length() - (ring ? 0 : 1)),
              (noisy, noise) -> recover(solver, fourier, Shape.line(signal.length()), noisy));
    }

    private Estimate recover(SignalSolver solver, Fourier fourier, Shape shape, double[] noisy) {
      try {
        ComplexSamples values = solver.solve(shape, frames(noisy)).values();
        if (ring) {
          fourier.forward(shape, values);
        }
        return new Estimate(values, false);
      } catch (Rejection rejection) {
        return new Estimate(ComplexSamples.allocate(Precision.DOUBLE, (int) shape.pixels()), true);
      }
    }
  }

  /** The semidefinite program for Ψ or Φ, which is told the noise, as in the paper. */
  record Semidefinite(Tree tree) implements Method {
    @Override
    public Bench open() {
      return (signal, gaussian) ->
          new Trial(
              intensities(tree, signal, signal.length() - 1),
              (noisy, noise) ->
                  Estimate.of(
                      TreeLift.solve(
                          tree, MaskSet.paper(), frames(noisy), NoiseBall.ofNoise(noise))));
    }
  }

  /** Dense PhaseLift, with new random vectors for every signal. */
  record RandomVectors(int perEntry) implements Method {
    @Override
    public Bench open() {
      return (signal, gaussian) -> {
        MeasurementVectors vectors =
            MeasurementVectors.random(perEntry * signal.length(), signal.length(), gaussian);
        return new Trial(
            vectors.intensities(signal),
            (noisy, noise) ->
                Estimate.of(PhaseLift.solve(vectors, noisy, NoiseBall.ofNoise(noise))));
      };
    }
  }

  private static double[] intensities(Tree tree, ComplexSamples signal, int blocks) {
    MaskSet masks = MaskSet.paper();
    double[] intensities = new double[masks.count() * blocks];
    for (int block = 0; block < blocks; block++) {
      Complex parent = Complex.at(signal, tree.parent(block));
      Complex child = Complex.at(signal, (block + 1) % signal.length());
      for (int mask = 0; mask < masks.count(); mask++) {
        intensities[mask * blocks + block] = masks.get(mask).intensity(parent, child);
      }
    }
    return intensities;
  }

  private static List<Samples> frames(double[] intensities) {
    int blocks = intensities.length / 4;
    return IntStream.range(0, 4)
        .mapToObj(mask -> Samples.of(intensities).slice(mask * blocks, blocks))
        .toList();
  }
}
