package org.punctum.core.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.sdp.Signals;
import org.punctum.core.sdp.Tree;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SolverSettings;

/** The paper's section 3.2, by multiplying with each mask and summing the DFT term by term. */
class MaskAndLensTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 16})
  void thePhiMasksMeasureTheSpectrumWithPhi(int length) {
    Shape shape = Shape.line(length);
    ComplexSamples signal = Signals.gaussian(length, random);
    ComplexSamples spectrum = lens(shape, n -> Complex.at(signal, n));
    ComplexSamples ring = ComplexSamples.allocate(Precision.DOUBLE, length + 1);
    spectrum.copyTo(0, ring, 0, length);
    spectrum.copyTo(0, ring, length, 1);
    assertSame(
        photograph(Geometry.of(Setup.of(Ensemble.PHI, Optics.FOURIER), shape), signal, 1),
        Signals.intensities(Tree.PATH, ring));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 16})
  void thePsiMasksMeasureTheFirstSampleAndTheSpectrumWithPsi(int length) {
    Shape shape = Shape.line(length);
    ComplexSamples signal = Signals.gaussian(length, random);
    ComplexSamples extended = ComplexSamples.allocate(Precision.DOUBLE, length + 1);
    signal.copyTo(0, extended, 0, 1);
    lens(shape, n -> Complex.at(signal, n)).copyTo(0, extended, 1, length);
    assertSame(
        photograph(Geometry.of(Setup.of(Ensemble.PSI, Optics.FOURIER), shape), signal, 1),
        Signals.intensities(Tree.STAR, extended));
  }

  @ParameterizedTest
  @CsvSource({
    "PSI, 1, 13, 0, false, 1",
    "PSI, 4, 6, 17, true, 5",
    "PSI, 5, 7, 34, true, 0.5",
    "PSI, 7, 1, 3, true, 3",
    "PHI, 1, 13, 0, true, 1",
    "PHI, 4, 7, 0, false, 1",
    "PHI, 7, 5, 0, true, 1"
  })
  void whatTheCameraSeesGivesTheSignalBack(
      Ensemble ensemble, int height, int width, int anchor, boolean centered, double gain) {
    Setup setup = new Setup(ensemble, Optics.FOURIER, anchor, centered, MaskSet.paper(), null);
    Shape shape = new Shape(height, width);
    ComplexSamples signal = Signals.gaussian(height * width, random);
    for (Estimator estimator : List.of(Estimator.ALGEBRAIC, Estimator.SDP)) {
      List<Samples> frames = photograph(Geometry.of(setup, shape), signal, gain);
      ComplexSamples solved =
          new SignalSolver(SolverSettings.of(setup, estimator)).solve(shape, frames).values();
      assertThat(Signals.nmse(solved, signal)).as(estimator.name()).isLessThan(1e-16);
    }
  }

  /** The Fraunhofer sum in metres, e^(−2πi·s·u/(λ·f)), at the mask's and the detector's pixels. */
  @Test
  void aDetectorAtTheStatedPitchSeesTheDft() {
    DetectorSampling sampling = new DetectorSampling(633e-9, 0.2, 6.5e-6);
    ComplexSamples signal = Signals.gaussian(12, random);
    ComplexSamples spectrum = lens(Shape.line(12), n -> Complex.at(signal, n));
    for (int k = 0; k < 12; k++) {
      Complex field = Complex.ZERO;
      for (int n = 0; n < 12; n++) {
        double turns = (n * sampling.maskPitch(12)) * (k * 6.5e-6) / (633e-9 * 0.2);
        field = field.plus(Complex.at(signal, n).times(Complex.polar(1, -2 * Math.PI * turns)));
      }
      assertThat(field.plus(Complex.at(spectrum, k).times(-1)).modulus()).isLessThan(1e-12);
    }
  }

  @Test
  void theSamplingIsPrintedInHandyUnits() {
    assertThat(new DetectorSampling(633e-9, 0.2, 6.5e-6).describe(new Shape(256, 512)))
        .contains("633.0 nm", "field of view 19.48 mm", "38.04 um across and 76.08 um down");
    assertThatThrownBy(() -> new DetectorSampling(633e-9, 0, 6.5e-6))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("focal length");
  }

  private static List<Samples> photograph(Geometry geometry, ComplexSamples signal, double gain) {
    Shape shape = geometry.shape();
    int down = geometry.setup().centered() ? (int) shape.height() / 2 : 0;
    int right = geometry.setup().centered() ? (int) shape.width() / 2 : 0;
    List<Samples> frames = new ArrayList<>();
    for (int m = 0; m < 4; m++) {
      int mask = m;
      ComplexSamples field =
          lens(shape, n -> Complex.at(signal, n).times(geometry.maskAt(mask, n, gain)));
      double[] frame = new double[signal.length()];
      for (int k = 0; k < frame.length; k++) {
        long row = (k / shape.width() + down) % shape.height();
        long column = (k % shape.width() + right) % shape.width();
        frame[(int) (row * shape.width() + column)] = Complex.at(field, k).squaredModulus();
      }
      frames.add(Samples.of(frame));
    }
    return frames;
  }

  private static ComplexSamples lens(Shape shape, IntFunction<Complex> field) {
    int height = (int) shape.height();
    int width = (int) shape.width();
    ComplexSamples spectrum = ComplexSamples.allocate(Precision.DOUBLE, height * width);
    for (int k = 0; k < spectrum.length(); k++) {
      Complex sum = Complex.ZERO;
      for (int n = 0; n < spectrum.length(); n++) {
        int rows = (k / width) * (n / width);
        int columns = (k % width) * (n % width);
        double turns = (double) rows / height + (double) columns / width;
        sum = sum.plus(field.apply(n).times(Complex.polar(1, -2 * Math.PI * turns)));
      }
      spectrum.set(k, sum.re(), sum.im());
    }
    return spectrum;
  }

  private static void assertSame(List<Samples> frames, double[] intensities) {
    int blocks = frames.get(0).length();
    assertThat(intensities).hasSize(4 * blocks);
    for (int l = 0; l < intensities.length; l++) {
      assertThat(frames.get(l / blocks).get(l % blocks)).isCloseTo(intensities[l], within(1e-11));
    }
  }
}
