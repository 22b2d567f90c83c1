package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;

class SemidefiniteTest {
  private static final Shape LINE = Shape.line(200);
  private static final SolverSettings SDP = SolverSettings.of(Trial.PSI_FOURIER, Estimator.SDP);

  @Test
  void lostAndSaturatedValuesAreSolvedExactly() {
    Trial trial = Trial.of(SDP.setup(), LINE, Noise.NONE, 1);
    for (int i = 0; i < 200; i += 5) {
      trial.frames().get(i % 4).set(i, i % 2 == 0 ? Double.NaN : 1e9);
    }
    Trial.Outcome outcome = trial.solve(SDP.withSaturation(1e8));
    assertThat(outcome.nmse()).isLessThan(1e-16);
    assertThat(outcome.quality().reason()).isNull();
    assertThat(outcome.quality().repairedPixels()).isEqualTo(40);
    assertThat(QualityColumn.SDP_CONVERGED.valueOf(outcome.quality())).isEqualTo(true);
  }

  @Test
  void noisyFramesThatMustBeFittedExactlyDoNotConvergeAndSaySo() {
    SolverSettings exact =
        new SolverSettings(
            SDP.setup(),
            Estimator.SDP,
            1,
            0,
            0.0,
            Double.POSITIVE_INFINITY,
            false,
            false,
            false,
            null);
    Quality quality = Trial.of(SDP.setup(), LINE, new Noise.Gaussian(30), 1).solve(exact).quality();
    assertThat(quality.status()).isEqualTo(Status.DEGRADED);
    assertThat(quality.reason()).contains("did not converge");
  }

  @Test
  void thereIsNoTiledForm() {
    assertThatThrownBy(() -> TileSolver.of(SDP, Geometry.of(SDP.setup(), LINE)))
        .isInstanceOf(UsageException.class);
  }
}
