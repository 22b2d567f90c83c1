package org.punctum.core.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.contract.UsageException;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Exposure.FrameSegment;
import org.punctum.core.simulate.Exposure.Simulation;

class SimulatorTest {
  private static final Shape SHAPE = new Shape(128, 129);
  private static final Setup PSI = Setup.of(Ensemble.PSI, Optics.FOURIER);

  @Test
  void speckleIsCircularWhiteAndOfUnitEnergy() {
    int count = 100_000;
    ComplexSamples x = new Speckle(1, 0, 5).segment(0, count + 1, Precision.DOUBLE);
    ComplexSamples next = new Speckle(1, 1, 5).segment(0, count, Precision.DOUBLE);
    assertThat(meanProduct(x.re(), x.re())).isCloseTo(0.5, within(0.01));
    assertThat(meanProduct(x.im(), x.im())).isCloseTo(0.5, within(0.01));
    assertThat(meanProduct(x.re(), x.im())).isCloseTo(0, within(0.01));
    assertThat(meanProduct(x.re().slice(1, count), x.im())).isCloseTo(0, within(0.01));
    assertThat(meanProduct(next.re(), x.re())).isCloseTo(0, within(0.01));
    assertThat(Math.hypot(x.re().get(5), x.im().get(5))).isCloseTo(1, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource({"DIRECT,1", "FOURIER,16512"})
  void gaussianNoiseHasThePapersSnr(Optics optics, double entryEnergy) {
    Setup setup = Setup.of(Ensemble.PSI, optics);
    List<Samples> exact = simulate(setup, Noise.NONE).frames();
    List<Samples> noisy = simulate(setup, new Noise.Gaussian(20)).frames();
    Samples first = difference(noisy.get(0), exact.get(0), 1, entryEnergy);
    Samples second = difference(noisy.get(1), exact.get(1), 1, entryEnergy);
    assertThat(meanProduct(first, first)).isCloseTo(0.01, withinPercentage(4));
    assertThat(meanProduct(first, second)).isCloseTo(0, within(4e-4));
  }

  @ParameterizedTest
  @CsvSource({"PSI,0.5", "PSI,1000", "PHI,30", "PSI,1e12"})
  void countsHaveThePhotonsAsMeanAndVariance(Ensemble ensemble, double photons) {
    Setup setup = Setup.of(ensemble, Optics.FOURIER);
    Simulation exact = simulate(setup, Noise.NONE);
    Simulation counted = simulate(setup, new Noise.Poisson(photons));
    double light = Math.pow(counted.truth().re().get(9) / exact.truth().re().get(9), 2);
    double mean = 0;
    double variance = 0;
    for (int mask = 0; mask < 4; mask++) {
      double[] counts = ((Samples.Doubles) counted.frames().get(mask)).array();
      Samples error = difference(Samples.of(counts), exact.frames().get(mask), light, 1);
      assertThat(Arrays.stream(counts).allMatch(n -> n == Math.rint(n))).isTrue();
      mean += Arrays.stream(counts).average().orElseThrow() / 4;
      variance += meanProduct(error, error) / 4;
    }
    assertThat(mean).isCloseTo(photons, withinPercentage(3));
    assertThat(variance).isCloseTo(photons, withinPercentage(4));
  }

  @ParameterizedTest
  @CsvSource({"PSI,DIRECT,0", "PSI,DIRECT,7", "PSI,DIRECT,19", "PSI,REFERENCE,0", "PHI,DIRECT,0"})
  void runsOfAnyLengthGiveTheSameFrames(Ensemble ensemble, Optics optics, long anchor) {
    Setup setup = new Setup(ensemble, optics, anchor, false, MaskSet.paper(), null);
    Simulator simulator = new Simulator(setup, null, new Noise.Poisson(50), 3);
    Speckle object = simulator.speckle(2);
    Exposure exposure = simulator.exposeSpeckle(2, Shape.line(20), Precision.FLOAT);
    Samples whole =
        exposure.simulate(object.segment(0, 20, Precision.FLOAT), new Fourier()).frames().get(2);
    for (int length : new int[] {1, 7}) {
      List<Double> pieces = new ArrayList<>();
      for (int at = 0; at < 20; at += length) {
        int count = Math.min(length + exposure.overlap(), 20 - at);
        ComplexSegment pixels = new ComplexSegment(at, object.segment(at, count, Precision.FLOAT));
        FrameSegment run = exposure.withoutLens(pixels).get(2);
        assertThat(run.offset()).isEqualTo(pieces.size());
        pieces.addAll(list(run.intensities()));
      }
      assertThat(pieces).isEqualTo(list(whole));
    }
  }

  @Test
  void theReferenceIntensityHoldsBesideThePhotons() {
    Setup setup = new Setup(Ensemble.PSI, Optics.REFERENCE, 0, false, MaskSet.paper(), 60.0);
    Exposure exposure =
        new Simulator(setup, null, new Noise.Poisson(100), 0)
            .exposeSpeckle(0, SHAPE, Precision.FLOAT);
    assertThat(exposure.light() * exposure.beam().squaredModulus()).isCloseTo(60, within(1e-9));
    assertThat(exposure.light() * exposure.entryEnergy()).isCloseTo(140, within(1e-9));
  }

  @Test
  void refusesWhatCannotBeMeasured() {
    Simulator simulator = new Simulator(PSI, null, Noise.NONE, 0);
    assertThatThrownBy(() -> simulate(simulator, 0, 1, 5, 2)).hasMessageContaining("`anchor 2`");
    assertThatThrownBy(() -> simulate(simulator, 0, 0)).hasMessageContaining("zero everywhere");
    assertThatThrownBy(() -> simulate(simulator, 1, Float.NaN)).hasMessageContaining("pixel 1");
    assertThatThrownBy(() -> simulate(simulator, 1e25f, 1))
        .hasMessageContaining("`precision double`");
    assertThatThrownBy(() -> simulate(simulator, 1e-25f, 0))
        .hasMessageContaining("`precision double`");
    assertThatThrownBy(() -> new Simulator(PSI, -1.0, Noise.NONE, 0))
        .isInstanceOf(UsageException.class);
    assertThatThrownBy(() -> new Noise.Poisson(Double.NaN)).isInstanceOf(UsageException.class);
  }

  private static void simulate(Simulator simulator, float... pixels) {
    ComplexSamples object =
        new ComplexSamples(Samples.of(pixels), Precision.FLOAT.allocate(pixels.length));
    simulator.expose(0, Shape.line(pixels.length), object).simulate(object, new Fourier());
  }

  private static Simulation simulate(Setup setup, Noise noise) {
    Simulator simulator = new Simulator(setup, null, noise, 7);
    ComplexSamples object = simulator.speckle(0).segment(0, (int) SHAPE.pixels(), Precision.DOUBLE);
    return simulator.exposeSpeckle(0, SHAPE, Precision.DOUBLE).simulate(object, new Fourier());
  }

  /** Returns (a − factor·b) / unit. */
  private static Samples difference(Samples a, Samples b, double factor, double unit) {
    return Samples.of(
        IntStream.range(0, a.length())
            .mapToDouble(i -> (a.get(i) - factor * b.get(i)) / unit)
            .toArray());
  }

  private static double meanProduct(Samples a, Samples b) {
    return IntStream.range(0, a.length()).mapToDouble(i -> a.get(i) * b.get(i)).sum() / a.length();
  }

  private static List<Double> list(Samples values) {
    return IntStream.range(0, values.length()).mapToObj(values::get).toList();
  }
}
