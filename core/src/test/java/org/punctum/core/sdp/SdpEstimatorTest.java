package org.punctum.core.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

class SdpEstimatorTest {
  private static final int LENGTH = 9;

  private final ComplexSamples entries = Signals.gaussian(LENGTH, new Random(2));

  @ParameterizedTest
  @ValueSource(ints = {0, 4, 8})
  void theAnchorGoesBackToItsPlace(int anchor) {
    ComplexSamples anchorFirst = ComplexSamples.allocate(Precision.DOUBLE, LENGTH);
    entries.copyTo(0, anchorFirst, 0, LENGTH);
    entries.copyTo(0, anchorFirst, 1, anchor);
    entries.copyTo(anchor, anchorFirst, 0, 1);
    Setup setup = new Setup(Ensemble.PSI, Optics.DIRECT, anchor, false, MaskSet.paper(), null);
    SdpEstimator.Estimate estimate =
        assertSolves(setup, Signals.frames(Signals.intensities(Tree.STAR, anchorFirst), 4));
    assertThat(estimate.entries().re().get(anchor))
        .isEqualTo(estimate.anchorAmplitude())
        .isCloseTo(Complex.at(entries, anchor).modulus(), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 8})
  void aRingSurvivesAZeroAnywhere(int zero) {
    entries.set(zero, 0, 0);
    assertSolves(Setup.of(Ensemble.PHI, Optics.FOURIER), ring());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 8})
  void aRingSurvivesALostBlockAnywhere(int lost) {
    List<Samples> frames = ring();
    frames.forEach(frame -> frame.set(lost, Double.NaN));
    ComplexSamples solved = assertSolves(Setup.of(Ensemble.PHI, Optics.FOURIER), frames).entries();
    assertThat(solved.re().get(0)).isPositive();
    assertThat(solved.im().get(0)).isZero();
  }

  @Test
  void refusesWhatTheProgramCannotTake() {
    Setup setup = Setup.of(Ensemble.PSI, Optics.REFERENCE);
    assertThatThrownBy(() -> SdpEstimator.check(setup.withMasks(MaskSet.phaseSteps(0, 120, 240))))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("`phase-steps`");
    assertThatThrownBy(() -> SdpEstimator.check(Geometry.of(setup, new Shape(1024, 1025))))
        .isInstanceOf(Rejection.class)
        .hasMessageContaining("up to 1048576 pixels");
  }

  private List<Samples> ring() {
    ComplexSamples closed = ComplexSamples.allocate(Precision.DOUBLE, LENGTH + 1);
    entries.copyTo(0, closed, 0, LENGTH);
    entries.copyTo(0, closed, LENGTH, 1);
    return Signals.frames(Signals.intensities(Tree.PATH, closed), 4);
  }

  private SdpEstimator.Estimate assertSolves(Setup setup, List<Samples> frames) {
    SdpEstimator.Estimate estimate =
        SdpEstimator.solve(Geometry.of(setup, Shape.line(LENGTH)), frames, Double.NaN);
    assertThat(estimate.report().converged()).isTrue();
    assertThat(Signals.nmse(estimate.entries(), entries)).isLessThan(1e-14);
    return estimate;
  }
}
