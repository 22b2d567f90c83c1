package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.compare.Overlap;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.SignalSolver.Solution;

class ReferenceCasesTest {
  private static final Setup DEFAULT = Setup.of(Ensemble.PSI, Optics.FOURIER);

  @ParameterizedTest
  @CsvSource({
    "psi-direct, PSI, DIRECT, 0, false",
    "psi-direct-anchor, PSI, DIRECT, 7, false",
    "psi-direct-smallest, PSI, DIRECT, 0, false",
    "psi-reference, PSI, REFERENCE, 0, false",
    "psi-fourier, PSI, FOURIER, 0, false",
    "psi-fourier-centered, PSI, FOURIER, 53, true",
    "phi-direct, PHI, DIRECT, 0, false",
    "phi-fourier, PHI, FOURIER, 0, false",
    "phi-fourier-image, PHI, FOURIER, 0, false"
  })
  void everyEstimatorIsExact(
      String name, Ensemble ensemble, Optics optics, long anchor, boolean centered) {
    Setup setup = new Setup(ensemble, optics, anchor, centered, MaskSet.paper(), null);
    for (ReferenceCase signal : ReferenceCase.signalsOf(name)) {
      for (Estimator estimator : Estimator.values()) {
        Solution solution = solve(setup, estimator, signal);
        assertThat(Overlap.of(solution.values(), signal.truth()).nmse())
            .as("%s", estimator)
            .isLessThan(estimator == Estimator.SDP ? 1e-6 : 1e-20);
        assertThat(solution.quality().reason()).as("%s", estimator).isNull();
      }
    }
  }

  @Test
  void fringesOnALensGiveTheFourStepFormula() {
    Setup setup =
        Setup.of(Ensemble.PSI, Optics.REFERENCE).withMasks(MaskSet.phaseSteps(0, 90, 180, 270));
    ReferenceCase lens = ReferenceCase.signalsOf("measured-lens").get(0);
    Solution solution = solve(setup, Estimator.ALGEBRAIC, lens);
    assertThat(Overlap.of(solution.values(), lens.truth()).nmse()).isLessThan(1e-10);
    assertThat(solution.quality().reason()).isNull();
  }

  @Test
  void theCellIsPredictedWellAndPoissonBeatsAlgebraic() {
    List<ReferenceCase> views = ReferenceCase.signalsOf("measured-cell");
    double algebraic = meanErrorAsPredicted(views, Estimator.ALGEBRAIC);
    meanErrorAsPredicted(views, Estimator.ML);
    double poisson = meanErrorAsPredicted(views, Estimator.POISSON);
    assertThat(algebraic).isCloseTo(1.06e-4, withinPercentage(1));
    assertThat(poisson).isCloseTo(0.95e-4, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"anchor-zero, the anchor is zero", "all-zero, every intensity is zero"})
  void signalsWithoutPhasesAreRejected(String id, String reason) {
    List<Samples> frames = ReferenceCase.frames("bad-signals", id);
    SignalSolver solver = new SignalSolver(SolverSettings.of(DEFAULT, Estimator.ALGEBRAIC));
    assertThatThrownBy(() -> solver.solve(new Shape(15, 16), frames))
        .isInstanceOf(Rejection.class)
        .hasMessageContaining(reason);
  }

  private static double meanErrorAsPredicted(List<ReferenceCase> views, Estimator estimator) {
    double actual = 0;
    double predicted = 0;
    for (ReferenceCase view : views) {
      Solution solution = solve(DEFAULT, estimator, view);
      assertThat(solution.quality().reason()).isNull();
      actual += Overlap.of(solution.values(), view.truth()).nmse() / views.size();
      predicted += solution.quality().predictedNmse() / views.size();
    }
    assertThat(predicted).as("%s", estimator).isCloseTo(actual, withinPercentage(15));
    return actual;
  }

  private static Solution solve(Setup setup, Estimator estimator, ReferenceCase signal) {
    List<Samples> copies = signal.frames().stream().map(f -> f.slice(0, f.length())).toList();
    return new SignalSolver(SolverSettings.of(setup, estimator)).solve(signal.shape(), copies);
  }
}
