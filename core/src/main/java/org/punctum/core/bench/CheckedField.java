package org.punctum.core.bench;

import static org.punctum.core.bench.BenchModel.ANCHOR;
import static org.punctum.core.bench.BenchModel.BACKGROUND;
import static org.punctum.core.bench.BenchModel.IM;
import static org.punctum.core.bench.BenchModel.RE;
import static org.punctum.core.bench.BenchModel.SPECIMEN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.punctum.core.bench.PatternShift.Estimate;
import org.punctum.core.diagnostics.Unchecked;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.signal.ComplexSamples;

/** A recovered field, with its predicted error and the reasons to doubt it. */
public final class CheckedField {
  /** The stated noise is corrected if it is wrong by more than this factor in variance. */
  private static final double NOISE_TOLERANCE = 2;

  private static final int MOST_NOISE_ROUNDS = 4;

  /**
   * The model's own error comes within ten times of this NMSE, so no smaller one counts as a fault.
   */
  private static final double HARMLESS = 1e-4;

  /** The residuals show only the part of a fault that the field cannot absorb. */
  private static final double HIDDEN_PER_SEEN = 6;

  /** An error that lies so much in the holes comes from few modes, and cannot be predicted well. */
  private static final double MOSTLY = 0.75;

  private static final double LARGE_TILT = 0.01;
  private static final double FULL_COVERAGE = 0.93;

  /** Light outside the aperture, as the number of its rows that hold as much. */
  private static final double TOLERATED_SPILL = 0.3;

  /** The rows around the aperture into which noise can spread. */
  private static final double NOISE_IN_MARGIN = 12;

  /** A figure is taken as real beyond so many standard deviations. */
  private static final double SIGNIFICANT = 5;

  /** A result with a larger predicted NMSE is degraded, whatever the cause. */
  private static final double NOISY = 0.2;

  private final BenchMethod method;
  private final Bench bench;
  private final Readout readout;
  private final Fourier fourier;
  private final FieldFit fit;
  private final Bootstrap bootstrap;
  private final ComplexSamples image;
  private final PatternShift shift;

  /** The measured variance of the noise over the stated one. */
  private final double noise;

  private final double misfit;

  /** The share of the field's energy that lies outside the aperture. */
  private final double spill;

  private CheckedField(BenchMethod method, Readout readout, Fourier fourier) {
    this.method = method;
    this.readout = readout;
    this.fourier = fourier;
    bench = method.bench();
    fit = method.fit(readout, fourier);
    FloatField seen = fit.frames.grid.cameraSpectrum(method.result(fit));
    image = fit.frames.grid.image(seen, fit.model().axis(), Math.sqrt(readout.gain()));
    spill = 1 - image.energy() / (readout.gain() * seen.dot(seen));
    bench.clearAnchor(image);
    shift = fit.patternShift();
    ResidualPower found = fit.residuals(method.refines());
    bootstrap = Bootstrap.of(method, fit);
    double power = found.total() / bootstrap.residuals().total();
    noise =
        bench.resolvesIntensity()
            ? found.white() / bootstrap.residuals().white()
            : Math.min(power, 1);
    misfit = power / noise;
  }

  /**
   * Recovers a field, or throws a rejection. The weights depend on the noise, so if the frames show
   * much more or less than was stated, as when they are not in photons, it is done again.
   */
  public static CheckedField of(BenchMethod method, Readout stored, Fourier fourier) {
    stored.checkCentering();
    Readout readout = stored.withEvidentSaturation();
    for (int round = 1; ; round++) {
      CheckedField field = new CheckedField(method, readout, fourier);
      double error = Math.abs(Math.log(field.noise));
      if (round == MOST_NOISE_ROUNDS
          || !(error > Math.log(NOISE_TOLERANCE) && Double.isFinite(error))) {
        return field;
      }
      readout = readout.withNoiseTimes(field.noise);
    }
  }

  /** The field at the middles of the modulator's pixels, in root counts. */
  public ComplexSamples image() {
    return image;
  }

  public double predictedNmse() {
    double nmse = noiseError() + misfitError() + tiltError();
    nmse += shift.dilation().beyond(SIGNIFICANT) ? magnificationError() : 0;
    return nmse < 2 ? nmse : 2;
  }

  public List<String> reasons() {
    double tolerated = Math.max(noiseError(), HARMLESS);
    boolean misfits = !(misfit < toleratedMisfit()) && !(misfitError() < tolerated);
    boolean dilated = shift.dilation().beyond(SIGNIFICANT) && magnificationError() > tolerated;
    boolean offAxis = shift.offAxis(SIGNIFICANT) && tiltError() > tolerated;
    double inHoles = bootstrap.inHoles();
    if (inHoles > HARMLESS && inHoles > MOSTLY * bootstrap.nmse() && !misfits) {
      return List.of(holeReason());
    }
    if (!bench.resolvesCrossTerm()) {
      return List.of(
          "the camera samples the fringes too coarsely, so the error near the aperture's edges is"
              + " larger than predicted; use a longer `focal-length`");
    }
    if (!misfits && bench.axis() == null && axisWasMoved() && tiltError() > LARGE_TILT) {
      return List.of(
          "the frames place the axis only roughly, so the phase may be tilted; give `empty`");
    }
    if (misfits || dilated || offAxis) {
      String cause = new CauseSearch(method, readout, fourier, fit).likeliest(shift, misfits);
      return List.of("the frames do not fit the bench as it is described; " + cause);
    }
    if (spills() && predictedNmse() <= NOISY) {
      return List.of(
          "light falls outside the aperture, so the result is probably shifted; check the row and"
              + " column of `anchor-disc`, and `aperture`");
    }
    if (predictedNmse() > NOISY) {
      return List.of(
          String.format(
              Locale.ROOT,
              "the noise is too strong: the predicted NMSE is %.2g; use more light or a larger"
                  + " anchor (see `advise`)",
              predictedNmse()));
    }
    return List.of();
  }

  public List<Unchecked> unchecked() {
    List<Unchecked> unchecked = new ArrayList<>();
    if (!bench.resolvesIntensity()) {
      unchecked.add(Unchecked.UNDERSAMPLED);
    }
    if (bench.axis() == null && !axisWasMoved() && tiltError(deviations()) > noiseError()) {
      unchecked.add(Unchecked.AXIS);
    }
    if (coverage() < FULL_COVERAGE) {
      unchecked.add(Unchecked.FINE_DETAIL);
    }
    return unchecked;
  }

  /** The amplitude of the light on the anchor, in the image's units. */
  public double anchorAmplitude() {
    return fit.model().amplitude() * Math.sqrt(readout.gain());
  }

  /** The root-mean-square noise of one value, in counts. */
  public double noiseLevel() {
    BenchFrames frames = fit.frames;
    double photons = IntStream.range(0, frames.masks()).mapToDouble(frames::sum).sum();
    long pixels = (long) frames.grid.rows.pixels * frames.grid.columns.pixels - frames.lost;
    double variance = photons / frames.masks() / (double) pixels + frames.readVariance();
    return readout.gain() * Math.sqrt(noise * variance);
  }

  /** The camera pixels that lost a value, and were filled from the others. */
  public int repairedPixels() {
    return fit.frames.lost;
  }

  /** Each frame's exposure over the first one's, if that was fitted. */
  public List<Double> exposures() {
    double[][] theta = fit.model().theta();
    double[] exposures = new double[method.selfCalibrate() ? theta.length : 0];
    Arrays.setAll(exposures, m -> theta[m][SPECIMEN] / nominal(m)[SPECIMEN]);
    return Arrays.stream(exposures).mapToObj(exposure -> exposure / exposures[0]).toList();
  }

  /** The steps in degrees, if they were fitted. The first keeps its stated value. */
  public List<Double> phaseSteps() {
    if (!method.calibrates() || !method.masks().stepped()) {
      return List.of();
    }
    List<Double> stated = method.masks().degrees();
    Complex back = stepError(0).conjugate();
    return IntStream.range(0, stated.size())
        .mapToObj(m -> stated.get(m) + Math.toDegrees(stepError(m).times(back).argument()))
        .toList();
  }

  public FittedBench figures() {
    double[][] theta = fit.model().theta();
    double visibility =
        Arrays.stream(theta)
            .mapToDouble(t -> Math.hypot(t[RE], t[IM]) / (2 * Math.sqrt(t[ANCHOR] * t[SPECIMEN])))
            .average()
            .orElseThrow();
    double background = readout.gain() * BenchModel.total(theta, BACKGROUND) / theta.length;
    return method.calibrates()
        ? new FittedBench(fit.model().axis(), misfit, visibility, background)
        : new FittedBench(fit.model().axis(), misfit, Double.NaN, Double.NaN);
  }

  private double[] nominal(int mask) {
    return method.masks().get(mask).lifted();
  }

  private Complex stepError(int mask) {
    double[] fitted = fit.model().theta()[mask];
    return new Complex(fitted[RE], fitted[IM])
        .times(new Complex(nominal(mask)[RE], -nominal(mask)[IM]));
  }

  private double noiseError() {
    return bootstrap.nmse() * noise;
  }

  private double misfitError() {
    double perSeen = misfit > toleratedMisfit() || method.refines() ? HIDDEN_PER_SEEN : 1;
    return noiseError() * perSeen * Math.max(misfit - 1, 0);
  }

  /** Without the refinement, the residuals hold more of the aperture's ringing. */
  private double toleratedMisfit() {
    double chance = SIGNIFICANT / Math.sqrt(2.0 * fit.frames.grid.unknowns());
    return chance + (bench.resolvesIntensity() ? 1.1 : 1.4);
  }

  private String holeReason() {
    return "the %s lost camera pixels hide too much of the pattern; %s"
        .formatted(
            fit.frames.lost,
            method.mostSteps() == 0
                ? "the closed form cannot fill them, so leave `refine 0` out"
                : "use a smaller `beamstop`, or add short exposures with `bracket`");
  }

  /** A misplaced anchor only shifts the field, which shows as light beyond the aperture's edge. */
  private boolean spills() {
    double side = Math.sqrt((double) bench.aperture().pixels());
    return spill * side
        > TOLERATED_SPILL / Math.min(coverage(), 1) + NOISE_IN_MARGIN * noiseError();
  }

  private double coverage() {
    BenchGrid grid = fit.frames.grid;
    OpticalAxis axis = fit.model().axis();
    return Math.min(grid.rows.coverage(axis.down()), grid.columns.coverage(axis.across()));
  }

  private boolean axisWasMoved() {
    return !fit.model().axis().equals(OpticalAxis.MIDDLE);
  }

  private OpticalAxis deviations() {
    return new OpticalAxis(
        Math.min(shift.down().deviation(), 1), Math.min(shift.across().deviation(), 1), null);
  }

  /** A given axis is trusted unless the frames refute it. A fitted one errs by its deviation. */
  private double tiltError() {
    if (shift.offAxis(SIGNIFICANT)) {
      return tiltError(new OpticalAxis(shift.down().value(), shift.across().value(), null));
    }
    return bench.axis() == null && axisWasMoved() ? tiltError(deviations()) : 0;
  }

  /** An error d of the axis multiplies the result by e^(2πi·d·t/L). */
  private double tiltError(OpticalAxis error) {
    double turns =
        Math.hypot(
            error.down() * (double) bench.aperture().height(),
            error.across() * (double) bench.aperture().width());
    return Math.pow(2 * Math.PI * turns / bench.fieldOfView(), 2) / 12;
  }

  /** An error of the field of view magnifies the result about the anchor. */
  private double magnificationError() {
    Estimate dilation = shift.dilation();
    int width = (int) bench.aperture().width();
    double change = 0;
    double energy = 0;
    for (int i = 0; i < image.length() - width; i++) {
      if ((i + 1) % width > 0) {
        Complex here = Complex.at(image, i);
        double down = Math.floorDiv(i, width) + 0.5 - bench.anchor().row();
        double across = i % width + 0.5 - bench.anchor().column();
        change +=
            Complex.at(image, i + width)
                .times(down)
                .plus(Complex.at(image, i + 1).times(across))
                .plus(here.times(-down - across))
                .squaredModulus();
        energy += here.squaredModulus();
      }
    }
    return dilation.value() * dilation.value() * change / energy;
  }
}
