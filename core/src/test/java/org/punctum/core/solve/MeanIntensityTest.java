package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.Punctum;
import org.punctum.core.optics.Optics;
import org.punctum.testkit.Interferometer;

class MeanIntensityTest {
  private static final double[] UNEVEN = {0, 70, 150, 200, 310};
  private static final int PIXELS = 50;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void unevenStepsAndLostValuesDoNotMoveTheMean(boolean referenceIsKnown) {
    double[][] frames = new double[UNEVEN.length][PIXELS];
    for (int m = 0; m < frames.length; m++) {
      double step = Math.toRadians(UNEVEN[m]);
      Arrays.setAll(frames[m], i -> mean(i) + 6 * amplitude(i) * Math.cos(i - step));
    }
    frames[1][7] = Double.NaN;
    frames[0][9] = frames[1][9] = frames[2][9] = Double.NaN;
    Punctum solver = new Punctum().optics(Optics.REFERENCE).phaseSteps(UNEVEN).mean(true);
    double[] found =
        (referenceIsKnown ? solver.referenceIntensity(9) : solver)
            .reconstruct(1, PIXELS, frames)
            .mean()
            .orElseThrow();
    for (int i = 0; i < PIXELS; i++) {
      assertThat(found[i]).isCloseTo(i == 9 ? Double.NaN : mean(i), within(1e-9));
    }
  }

  @Test
  void fittedExposuresAreTakenOutOfTheMean() {
    Interferometer instrument = new Interferometer(64, 64, 5);
    instrument.illumination = (x, y) -> 1;
    instrument.photons = 1e8;
    instrument.exposures[2] = 1.3;
    Punctum.Result result =
        new Punctum()
            .optics(Optics.REFERENCE)
            .phaseSteps(instrument.steps)
            .selfCalibrate(true)
            .mean(true)
            .reconstruct(64, 64, instrument.record(1).frames());
    double[] mean = result.mean().orElseThrow();
    for (int i = 0; i < mean.length; i++) {
      assertThat(2 * Math.hypot(result.re()[i], result.im()[i]) / mean[i])
          .isCloseTo(instrument.visibility, within(1e-3));
    }
  }

  @Test
  void framesThatAreNoFringesHaveNone() {
    assertThatThrownBy(() -> new Punctum().mean(true).settings())
        .hasMessageContaining("optics(REFERENCE)");
  }

  private static double amplitude(int pixel) {
    return 1 + pixel / 25.0;
  }

  private static double mean(int pixel) {
    return 9 + amplitude(pixel) * amplitude(pixel);
  }
}
