package org.punctum.core.fringe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.Punctum;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.diagnostics.Unchecked;
import org.punctum.core.optics.Optics;
import org.punctum.core.solve.Status;
import org.punctum.testkit.Interferometer;
import org.punctum.testkit.Interferometer.Recorded;

/** The fit and the verdicts on frames of a flawed instrument, whose flaws are known. */
class SelfCalibrationTest {
  private static final int SIDE = 64;
  private static final double ONE_DECIBEL = 1.259;

  @ParameterizedTest
  @ValueSource(ints = {6, 7, 9, 12})
  void findsEveryFlawAtOnce(int frames) {
    Interferometer it = instrument(frames);
    SplittableRandom random = new SplittableRandom(frames);
    for (int m = 1; m < frames; m++) {
      it.steps[m] += random.nextDouble(-12, 12);
      it.exposures[m] += random.nextDouble(-0.15, 0.15);
      it.tiltsAcross[m] = random.nextDouble(-20, 20);
      it.tiltsDown[m] = random.nextDouble(-20, 20);
    }
    it.gamma = frames % 2 == 0 ? 0.5 : 1.8;
    Recorded made = it.record(frames);

    for (Punctum punctum : List.of(nominal(frames), auto())) {
      Punctum.Result result = solve(punctum.selfCalibrate(true), made);
      assertTrustworthy(result, made);
      assertThat(nmse(result, made)).isLessThan(ONE_DECIBEL * it.nmseWhenKnown(made));
      assertClose(result.phaseSteps(), it.steps, 0.5);
      assertClose(result.exposures(), it.exposures, 0.005);
      assertClose(result.tiltsAcross(), it.tiltsAcross, 1);
      assertClose(result.tiltsDown(), it.tiltsDown, 1);
      assertThat(result.gamma()).isCloseTo(it.gamma, within(0.03));
    }
  }

  @Test
  void theFiguresOfAReasonMakeTheResultRight() {
    Interferometer it = instrument(4);
    System.arraycopy(new double[] {1, 1.2, 1.35, 1.3}, 0, it.exposures, 0, 4);
    it.steps[2] -= 15;
    Recorded made = it.record(1);
    Punctum.Result plain = solve(nominal(4), made);
    assertThat(plain.status()).isEqualTo(Status.DEGRADED);

    String reason = plain.reason().orElseThrow();
    double[] exposures = figuresAfter("exposures of ", reason);
    for (int m = 0; m < 4; m++) {
      for (int i = 0; i < SIDE * SIDE; i++) {
        made.frames()[m][i] /= exposures[m];
      }
    }
    Punctum.Result advised = solve(auto().phaseSteps(figuresAfter("steps of ", reason)), made);
    assertTrustworthy(advised, made);
    assertThat(nmse(advised, made)).isLessThan(nmse(plain, made) / 10);
  }

  @Test
  void aReasonHasNoFiguresIfTheyWouldNotBeEnough() {
    Interferometer it = instrument(6);
    it.exposures[2] = 1.3;
    it.tiltsAcross[4] = 60;
    assertThat(solve(nominal(6), it.record(2)).reason().orElseThrow())
        .contains("unequal exposure", "across the field")
        .doesNotContainPattern("\\d");
  }

  @Test
  void threeFramesShowATiltWithoutASpareValue() {
    Interferometer it = instrument(3);
    it.tiltsAcross[2] = 70;
    Punctum.Result result = solve(auto(), it.record(3));
    assertThat(result.reason().orElseThrow()).contains("across the field");
    assertThat(result.unchecked()).contains(Unchecked.NOISE.text());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.12, 0.3})
  void harmonicsThatEvenStepsCancelAreNotNoise(double reflection) {
    Interferometer it = instrument(8);
    it.reflection = reflection;
    Recorded made = it.record(4);
    assertTrustworthy(solve(nominal(8), made), made);
  }

  @Test
  void strongReflectionsDoNotHideAGamma() {
    Interferometer it = instrument(7);
    it.reflection = 0.15;
    it.gamma = 1.8;
    Recorded made = it.record(12);
    Punctum.Result result = solve(nominal(7).selfCalibrate(true), made);
    assertTrustworthy(result, made);
    assertThat(result.gamma()).isCloseTo(it.gamma, within(0.1));
  }

  @Test
  void tooFewFringesAreSaidToBeSo() {
    Interferometer it = instrument(4);
    it.phase = Interferometer.fringes(0.5, 1, 0);
    Recorded made = it.record(5);
    assertThat(solve(auto(), made).reason().orElseThrow())
        .startsWith("too few fringes")
        .doesNotContain("auto");

    Punctum.Result given = solve(nominal(4).selfCalibrate(true), made);
    assertTrustworthy(given, made);
    assertThat(given.unchecked()).containsExactly(Unchecked.FEW_FRINGES.text());
  }

  /** Evening out the frames' means would make fringes appear in the light around the pupil. */
  @Test
  void halfAFringeBesideSteadyLightStillGivesTheSteps() {
    Interferometer it = instrument(7);
    it.phase = Interferometer.fringes(0.5, 0, 0);
    it.pupil = 0.1;
    it.steps[2] += 10;
    it.steps[3] -= 25;
    Recorded made = it.record(6);
    for (double[] frame : made.frames()) {
      Arrays.setAll(frame, i -> frame[i] + (dark(made, i) ? it.photons / 2 : 0));
    }
    Punctum.Result result = solve(nominal(7).selfCalibrate(true), made);
    assertThat(result.status()).isEqualTo(Status.OK);
    assertClose(result.phaseSteps(), it.steps, 1);
    assertThat(nmse(result, made)).isLessThan(2 * it.nmseWhenKnown(made));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSmallPupilIsNoFaultWithOrWithoutAMask(boolean masked) {
    Interferometer it = instrument(5);
    it.pupil = 0.08;
    it.phase = Interferometer.fringes(3, 1, 0.2);
    Recorded made = it.record(7);
    for (double[] frame : made.frames()) {
      Arrays.setAll(frame, i -> masked && dark(made, i) ? Double.NaN : frame[i]);
    }
    assertTrustworthy(solve(nominal(5), made), made);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1})
  void lostRowsAreAFaultOnlyBesideLight(double pupil) {
    Interferometer it = instrument(4);
    it.pupil = pupil;
    Recorded made = it.record(11);
    Arrays.stream(made.frames()).forEach(frame -> Arrays.fill(frame, 0, 10 * SIDE, Double.NaN));
    Punctum.Result result = solve(nominal(4), made);
    assertThat(result.status()).isEqualTo(pupil < 1 ? Status.OK : Status.DEGRADED);
    assertThat(result.predictedNmse() / nmse(result, made)).isBetween(0.5, 2.0);
  }

  @Test
  void theSoftEdgeOfAPupilIsNotTakenForItsRings() {
    Interferometer it = instrument(10);
    it.phase = Interferometer.fringes(8, 0, 1);
    it.illumination = (x, y) -> 1 / (1 + Math.exp((Math.hypot(x, y) - 0.4) * 50));
    Recorded made = it.record(8);
    assertTrustworthy(solve(nominal(10), made), made);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void threeClippedFramesOfASmallPupilAreDegraded(boolean calibrate) {
    Interferometer it = instrument(3);
    it.pupil = 0.07;
    it.ceiling = 1.35 * it.photons;
    assertThat(solve(nominal(3).selfCalibrate(calibrate), it.record(9)).reason().orElseThrow())
        .startsWith("saturation");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPixelThatIsClippedInEveryFrameIsZero(boolean calibrate) {
    Interferometer it = instrument(6);
    it.exposures[1] = 1.1;
    Recorded made = it.record(10);
    Arrays.stream(made.frames()).forEach(frame -> frame[100] = 65_535);
    Punctum.Result result = solve(nominal(6).selfCalibrate(calibrate), made);
    assertThat(Math.hypot(result.re()[100], result.im()[100])).isZero();
  }

  @Test
  void needsPhaseStepsOfAReference() {
    assertThatThrownBy(() -> solve(new Punctum().selfCalibrate(true), instrument(4).record(0)))
        .isInstanceOf(PunctumException.class)
        .hasMessageContainingAll("selfCalibrate", "phaseSteps");
  }

  private static Interferometer instrument(int frames) {
    return new Interferometer(SIDE, SIDE, frames);
  }

  private static Punctum auto() {
    return new Punctum().optics(Optics.REFERENCE).phaseSteps();
  }

  private static Punctum nominal(int frames) {
    return auto().phaseSteps(instrument(frames).steps);
  }

  private static Punctum.Result solve(Punctum punctum, Recorded made) {
    return punctum.reconstruct(SIDE, SIDE, made.frames());
  }

  private static double nmse(Punctum.Result result, Recorded made) {
    return made.nmse(result.re(), result.im());
  }

  private static boolean dark(Recorded made, int pixel) {
    return made.re()[pixel] == 0 && made.im()[pixel] == 0;
  }

  private static double[] figuresAfter(String words, String reason) {
    Matcher figures = Pattern.compile(words + "([-\\d.,]+)").matcher(reason);
    assertThat(figures.find()).as(reason).isTrue();
    return Arrays.stream(figures.group(1).split(",")).mapToDouble(Double::parseDouble).toArray();
  }

  private static void assertTrustworthy(Punctum.Result result, Recorded made) {
    assertThat(result.reason()).isEmpty();
    assertThat(result.predictedNmse() / nmse(result, made)).isBetween(0.5, 2.0);
  }

  private static void assertClose(List<Double> found, double[] truth, double tolerance) {
    assertThat(found.stream().mapToDouble(value -> value).toArray())
        .containsExactly(truth, within(tolerance));
  }
}
