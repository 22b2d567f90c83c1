package org.punctum.core.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

class ProcedureTest {
  private static final Shape SHAPE = new Shape(60, 72);
  private static final Circle DISC = new Circle(29.3, 37.6, 27);
  private static final PupilChoice IN_DISC = new PupilChoice.Annulus(DISC, 0);

  @ParameterizedTest
  @CsvSource({"0, 22", "10, 22", "0, 120"})
  void aSurfaceGivesBackItsCoefficients(double hole, int terms) {
    double[] truth = coefficients(new Random(1), 22);
    Procedure procedure =
        new Procedure(null, new PupilChoice.Annulus(DISC, hole), true, Removal.NONE, terms);
    Procedure.Measurement measured = procedure.apply(Fields.ofPhase(SHAPE, surface(truth)), null);
    assertThat(measured.zernike().coefficients())
        .containsExactly(Arrays.copyOf(truth, terms), within(1e-9));
    assertThat(measured.doubts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theUncertaintyIsTheScatterOverSeeds(boolean withReference) {
    Random random = new Random(2);
    Circle circle = new Circle(15.5, 15.5, 15);
    Shape shape = new Shape(32, 32);
    ComplexField unevenlyLit =
        Fields.of(shape, (row, column) -> 0.4 + column / 20, (row, column) -> row * column / 100);
    ComplexField flat = Fields.of(shape, (row, column) -> 0.7, (row, column) -> column / 5);
    Procedure procedure =
        new Procedure(null, new PupilChoice.Annulus(circle, 5), true, Removal.TILT, 11);
    List<Procedure.Measurement> all =
        Stream.generate(
                () ->
                    procedure.apply(
                        Fields.noisy(unevenlyLit, 0.005, random),
                        withReference ? Fields.noisy(flat, 0.005, random) : null))
            .limit(400)
            .toList();
    assertScatter(all, one -> one.figures().rms(), one -> one.figures().rmsSigma());
    IntStream.range(0, 11)
        .forEach(
            j ->
                assertScatter(
                    all, one -> one.zernike().coefficients()[j], one -> one.zernike().sigmas()[j]));
  }

  @Test
  void aSteepCarrierAndDefocusAreRemovedFromBothPhaseAndField() {
    DoubleBinaryOperator alignment =
        (row, column) -> 1 + 2.9 * column - 1.1 * row + 0.01 * (row * row + column * column);
    Procedure.Measurement measured =
        new Procedure(null, IN_DISC, true, Removal.DEFOCUS, 0)
            .apply(Fields.ofPhase(SHAPE, alignment), null);
    assertThat(measured.figures().pv()).isLessThan(1e-8);
    assertThat(measured.doubts()).isEmpty();
    assertThat(((Samples.Doubles) measured.field().values().re()).array())
        .containsOnly(new double[] {1}, within(1e-9));
  }

  @Test
  void theFiguresOfARampAreThoseOfItsFormulas() {
    Shape line = Shape.line(1000);
    SurfaceFigures figures =
        new Procedure(null, PupilChoice.WHOLE, true, Removal.NONE, 0)
            .apply(Fields.ofPhase(line, (row, column) -> column / 100), null)
            .figures();
    assertThat(figures.pv()).isCloseTo(9.99, within(1e-9));
    assertThat(figures.robustPv()).isCloseTo(9.89, within(1e-9));
    assertThat(figures.rms()).isCloseTo(Math.sqrt((1e6 - 1) / 12) / 100, within(1e-9));
    assertThat(figures.strehl())
        .isCloseTo(Math.pow(Math.sin(5) / (1000 * Math.sin(0.005)), 2), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 9})
  void theLitPupilIsFoundAcrossADetectorsGap(double hole) {
    ComplexField lit =
        Fields.of(
            SHAPE,
            (row, column) ->
                DISC.distance(row, column) <= DISC.radius() && DISC.distance(row, column) >= hole
                    ? 0.6 + column / 100
                    : 0,
            (row, column) -> row / 3);
    ComplexField field = Fields.noisy(lit, 0.002, new Random(3));
    IntStream.range(0, 60).forEach(row -> field.values().set(row * 72 + 20, 0, 0));
    Pupil pupil =
        new Procedure(null, new PupilChoice.Found(), true, Removal.NONE, 0)
            .apply(field, null)
            .pupil();
    assertThat(IntStream.range(0, 60 * 72))
        .allMatch(i -> pupil.inside()[i] == (!lit.lost(i) && !field.lost(i)));
    assertThat(
            new double[] {pupil.circle().row(), pupil.circle().column(), pupil.circle().radius()})
        .containsExactly(new double[] {DISC.row(), DISC.column(), DISC.radius()}, within(0.15));
  }

  @Test
  void anEvenlyLitImageIsAllPupil() {
    ComplexField field =
        Fields.noisy(Fields.ofPhase(SHAPE, (row, column) -> 0), 0.01, new Random(4));
    assertThat(
            new Procedure(null, new PupilChoice.Found(), true, Removal.NONE, 0)
                .apply(field, null)
                .figures()
                .pixels())
        .isEqualTo(60 * 72);
  }

  @Test
  void vorticesNoiseAndIslandsPutTheUnwrappingInDoubt() {
    Procedure procedure = new Procedure(null, IN_DISC, true, Removal.NONE, 0);
    Random random = new Random(5);
    assertThat(
            List.of(
                Fields.ofPhase(SHAPE, (row, column) -> Math.atan2(row - 30.5, column - 30.5)),
                Fields.ofPhase(SHAPE, (row, column) -> column > 50 ? 7 * random.nextDouble() : 0),
                Fields.of(
                    SHAPE, (row, column) -> Math.abs(column - 30) < 5 ? 0 : 1, (row, column) -> 0)))
        .allMatch(field -> procedure.apply(field, null).unwrappingInDoubt());
    assertThat(
            procedure
                .apply(Fields.noisy(Fields.ofPhase(SHAPE, (row, column) -> row), 0.1, random), null)
                .unwrappingInDoubt())
        .isFalse();
  }

  @Test
  void aPupilThatCannotServeIsRejected() {
    ComplexField line = Fields.ofPhase(Shape.line(50), (row, column) -> column);
    assertThatThrownBy(
            () -> new Procedure(null, PupilChoice.WHOLE, true, Removal.NONE, 6).apply(line, null))
        .hasMessageContaining("lower `zernike`");
    assertThatThrownBy(() -> new Procedure(null, IN_DISC, true, Removal.NONE, 0).apply(line, null))
        .hasMessageContaining("no pixel");
  }

  @Test
  void anySmallOrBrokenFieldIsMeasuredOrRejected() {
    Random random = new Random(6);
    int measured = 0;
    for (int trial = 0; trial < 600; trial++) {
      Shape shape = new Shape(1 + random.nextInt(9), 1 + random.nextInt(9));
      double lost = random.nextInt(4) / 3.0;
      double roughness = random.nextInt(3) * 3.0;
      ComplexField field =
          Fields.of(
              shape,
              (row, column) -> random.nextDouble() < lost ? 0 : 1,
              (row, column) -> roughness * random.nextDouble());
      Procedure procedure =
          new Procedure(
              trial % 5 == 0
                  ? new Refocusing(
                      0.5,
                      1,
                      trial % 2 == 0 ? null : new Refocusing.Range(3, 3),
                      Refocusing.Subject.AUTO)
                  : null,
              List.of(
                      PupilChoice.WHOLE,
                      new PupilChoice.Found(),
                      new PupilChoice.Annulus(new Circle(2, 2, 3), 1))
                  .get(trial % 3),
              random.nextBoolean(),
              List.of(Removal.values()).get(random.nextInt(4)),
              random.nextInt(3) * 2);
      try {
        SurfaceFigures figures =
            procedure.apply(field, random.nextBoolean() ? field : null).figures();
        assertThat(figures.rms()).as("trial %s", trial).isBetween(0.0, figures.pv() + 1e-12);
        assertThat(figures.robustPv()).isBetween(0.0, figures.pv());
        assertThat(figures.strehl()).isBetween(0.0, 1 + 1e-9);
        measured++;
      } catch (Rejection rejection) {
        assertThat(rejection).hasMessageContaining("pupil");
      }
    }
    assertThat(measured).isGreaterThan(200);
  }

  private static void assertScatter(
      List<Procedure.Measurement> all,
      ToDoubleFunction<Procedure.Measurement> figure,
      ToDoubleFunction<Procedure.Measurement> sigma) {
    double mean = all.stream().mapToDouble(figure).average().orElseThrow();
    double squares =
        all.stream().mapToDouble(figure).map(value -> (value - mean) * (value - mean)).sum();
    assertThat(all.stream().mapToDouble(sigma).average().orElseThrow())
        .isCloseTo(Math.sqrt(squares / (all.size() - 1)), withinPercentage(12));
  }

  private static double[] coefficients(Random random, int terms) {
    double[] coefficients = random.doubles(terms, -0.2, 0.2).toArray();
    coefficients[1] = 9;
    coefficients[3] = -2;
    return coefficients;
  }

  private static DoubleBinaryOperator surface(double[] coefficients) {
    return (row, column) -> {
      double r = DISC.distance(row, column) / DISC.radius();
      double t = Math.atan2(row - DISC.row(), column - DISC.column());
      return IntStream.range(0, coefficients.length)
          .mapToDouble(j -> coefficients[j] * ZernikeTest.NOLL.get(j).applyAsDouble(r, t))
          .sum();
    };
  }
}
