package org.punctum.core.solve;

import java.util.List;
import java.util.Objects;
import org.punctum.core.bench.BenchMethod;
import org.punctum.core.bench.CheckedField;
import org.punctum.core.bench.Readout;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.fringe.FittedInstrument;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.SignalSolver.Solution;

/** Runs a bench's {@link BenchMethod} with a run's settings, and states its quality. */
final class BenchSolver {
  /** The refinement converges long before this. */
  private static final int MOST_STEPS = 200;

  private BenchSolver() {}

  static Solution solve(
      SolverSettings settings, Bench bench, Shape shape, List<Samples> frames, Fourier fourier) {
    Setup setup = settings.setup();
    int steps = Objects.requireNonNullElse(settings.refine(), MOST_STEPS);
    CheckedField field =
        CheckedField.of(
            new BenchMethod(bench, setup.masks(), settings.selfCalibrate(), steps),
            new Readout(
                shape,
                frames,
                setup.centered(),
                settings.detectorGain(),
                settings.readNoise(),
                settings.saturation()),
            fourier);
    Precision precision = frames.get(0).precision();
    int pixels = field.image().length();
    ComplexSamples values = ComplexSamples.allocate(precision, pixels);
    field.image().copyTo(0, values, 0, pixels);
    return Solution.withEvenVariance(bench.aperture(), values, settings.variance(), quality(field));
  }

  private static Quality quality(CheckedField field) {
    List<String> reasons = field.reasons();
    List<Double> exposures = field.exposures();
    double nmse = field.predictedNmse();
    return new Quality(
        reasons.isEmpty() ? Status.OK : Status.DEGRADED,
        Assessment.joined(reasons),
        field.anchorAmplitude(),
        field.noiseLevel(),
        nmse,
        nmse * field.image().energy() / field.image().length(),
        0,
        field.repairedPixels(),
        field.phaseSteps(),
        null,
        field.unchecked(),
        exposures.isEmpty()
            ? null
            : new FittedInstrument(exposures, List.of(), List.of(), Double.NaN, Double.NaN),
        null,
        field.figures());
  }
}
