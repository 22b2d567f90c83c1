package org.punctum.core.solve;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.punctum.core.bench.FittedBench;
import org.punctum.core.diagnostics.Unchecked;
import org.punctum.core.fringe.FittedInstrument;
import org.punctum.core.fringe.FringeQuality;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.sdp.SdpReport;
import org.punctum.core.text.Figures;

/** The columns in which a {@link Quality} is stored, in order. */
public enum QualityColumn {
  STATUS(Kind.TEXT, quality -> quality.status().label()),
  REASON(Kind.TEXT, QualityColumn::reason),
  ANCHOR_AMPLITUDE(Kind.REAL, Quality::anchorAmplitude),
  NOISE_LEVEL(Kind.REAL, Quality::noiseLevel),
  PREDICTED_NMSE(Kind.REAL, Quality::predictedNmse),
  LOST_PIXELS(Kind.COUNT, Quality::lostPixels),
  REPAIRED_PIXELS(Kind.COUNT, Quality::repairedPixels),
  PIXEL_VARIANCE(Kind.REAL, Quality::pixelVariance),
  PHASE_STEPS(Kind.TEXT, QualityColumn::phaseSteps),
  SDP_CONVERGED(Kind.FLAG, sdp(SdpReport::converged)),
  SDP_ITERATIONS(Kind.COUNT, sdp(report -> (long) report.iterations())),
  SDP_PRIMAL_RESIDUAL(Kind.REAL, sdp(SdpReport::primalResidual)),
  SDP_DUAL_RESIDUAL(Kind.REAL, sdp(SdpReport::dualResidual)),
  SDP_GAP(Kind.REAL, sdp(SdpReport::gap)),
  SDP_RANK_ONE_DISTANCE(Kind.REAL, sdp(SdpReport::rankOneDistance)),
  UNCHECKED(Kind.TEXT, QualityColumn::unchecked),
  FITTED_EXPOSURES(Kind.TEXT, instrument(fitted -> Figures.list(fitted.exposures(), 4))),
  FITTED_TILTS(Kind.TEXT, instrument(QualityColumn::tilts)),
  FITTED_GAMMA(Kind.REAL, instrument(FittedInstrument::gamma)),
  FITTED_REFLECTION(Kind.REAL, instrument(FittedInstrument::reflection)),
  FRINGE_MODULATION(Kind.REAL, fringes(FringeQuality::modulation)),
  FRINGE_RESIDUAL(Kind.REAL, fringes(FringeQuality::residual)),
  FRINGE_MAPS(Kind.TEXT, fringes(FringeQuality::maps)),
  AXIS_OFFSET(Kind.TEXT, bench(fitted -> offset(fitted.axis()))),
  BENCH_MISFIT(Kind.REAL, bench(FittedBench::misfit)),
  FITTED_VISIBILITY(Kind.REAL, bench(FittedBench::visibility)),
  FITTED_BACKGROUND(Kind.REAL, bench(FittedBench::background));

  /** A column's values are String, Double, Long or Boolean, in this order. */
  public enum Kind {
    TEXT,
    REAL,
    COUNT,
    FLAG
  }

  private final Kind kind;

  @SuppressWarnings("ImmutableEnumChecker") // The getters hold no state.
  private final Function<Quality, @Nullable Object> getter;

  QualityColumn(Kind kind, Function<Quality, @Nullable Object> getter) {
    this.kind = kind;
    this.getter = getter;
  }

  public String columnName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Kind kind() {
    return kind;
  }

  /** Returns the value to store: null where it is unknown or does not apply, never NaN. */
  public @Nullable Object valueOf(Quality quality) {
    Object value = getter.apply(quality);
    return value instanceof Double real && real.isNaN() ? null : value;
  }

  private static Function<Quality, @Nullable Object> sdp(Function<SdpReport, Object> field) {
    return quality -> quality.sdp() == null ? null : field.apply(quality.sdp());
  }

  private static Function<Quality, @Nullable Object> instrument(
      Function<FittedInstrument, @Nullable Object> field) {
    return quality -> quality.instrument() == null ? null : field.apply(quality.instrument());
  }

  private static Function<Quality, @Nullable Object> fringes(
      Function<FringeQuality, Object> field) {
    return quality -> quality.fringes() == null ? null : field.apply(quality.fringes());
  }

  private static Function<Quality, @Nullable Object> bench(Function<FittedBench, Object> field) {
    return quality -> quality.bench() == null ? null : field.apply(quality.bench());
  }

  /** In the form that {@link Setting#AXIS_OFFSET} reads. */
  static String offset(OpticalAxis axis) {
    return Figures.list(List.of(axis.down(), axis.across()), 4);
  }

  private static @Nullable String unchecked(Quality quality) {
    return quality.unchecked().isEmpty() ? null : Unchecked.join(quality.unchecked());
  }

  private static @Nullable String tilts(FittedInstrument fitted) {
    return fitted.tiltsAcross().isEmpty()
        ? null
        : "across %s; down %s"
            .formatted(Figures.list(fitted.tiltsAcross(), 1), Figures.list(fitted.tiltsDown(), 1));
  }

  private static @Nullable String reason(Quality quality) {
    return quality.reason() == null ? null : Syntax.OPTIONS.spell(quality.reason());
  }

  /** In the form that {@link Setting#PHASE_STEPS} reads. */
  private static @Nullable String phaseSteps(Quality quality) {
    return quality.phaseSteps().isEmpty() ? null : Figures.list(quality.phaseSteps(), 2);
  }
}
