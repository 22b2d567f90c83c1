package org.punctum.core.fringe;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.punctum.core.calibrate.FrameMoments;
import org.punctum.core.calibrate.PhaseSteps;
import org.punctum.core.contract.Rejection;
import org.punctum.core.fringe.FrameModel.Term;
import org.punctum.core.signal.Samples;

/**
 * A {@link FrameModel} that was fitted to a sample of a signal's pixels. Other models, and the
 * fit's own uncertainty, are measured by the NMSE that they would cause in the result.
 */
public final class FrameFit {
  /** The work of a fit grows with the square of the number of frames. */
  public static final int MOST_FRAMES = 64;

  /**
   * With five or more frames, whatever error the fit has left shows in the residuals too. Detail
   * that follows the fringes this much more strongly is the object's, such as a round pupil's edge.
   */
  private static final double UNSEEN_IN_RESIDUALS = 10;

  private static final int LIT_PROBES = 160;
  private static final int UNLIT_PROBES = 32;

  private final PixelSample sample;
  private final LitPixels lit;
  private final FrameModel model;
  private final boolean enoughFringes;
  private final boolean converged;
  private final List<double[]> scatter;
  private final List<double[]> unresolved;
  private final PixelBatch solved;
  private final Probes litProbes;
  private final Probes unlitProbes;
  private final double scatterError;
  private final double showThrough;
  private final double noiseError;

  FrameFit(
      PixelSample sample,
      LitPixels lit,
      FrameModel model,
      boolean enoughFringes,
      boolean converged,
      List<double[]> scatter,
      List<double[]> unresolved) {
    this.sample = sample;
    this.lit = lit;
    this.model = model;
    this.enoughFringes = enoughFringes;
    this.converged = converged;
    this.scatter = scatter;
    this.unresolved = unresolved;
    solved = PixelBatch.of(model, lit.sample);
    PixelSample few = sample.thinned(1024);
    PixelBatch batch = PixelBatch.of(model, few);
    double least = LitPixels.leastAmplitude(batch);
    PixelSample unlit = few.where(i -> batch.solved(i) && !LitPixels.isLit(batch, i, least));
    litProbes =
        Probes.of(
            model,
            lit.sample.thinned(LIT_PROBES),
            1,
            Math.max(few.where(i -> LitPixels.isLit(batch, i, least)).size(), 1));
    unlitProbes = Probes.of(model, unlit.thinned(UNLIT_PROBES), 0, unlit.size());
    scatterError = scatter(EnumSet.allOf(Term.class));
    double measured = solved.noiseError();
    noiseError = Double.isNaN(measured) ? 2 * FringePattern.detail(lit, solved) : measured;
    double showing = enoughFringes ? FringePattern.showThrough(lit, solved) : 0;
    boolean ofTheObject = model.frames() >= 5 && showing > UNSEEN_IN_RESIDUALS * measured;
    showThrough = ofTheObject ? 0 : showing;
  }

  /**
   * Fits every term. If that fails from the given steps, it starts again from estimated ones.
   * Returns nothing if too few pixels are lit.
   *
   * @param precise whether the model is to be used, and not just compared with
   */
  public static Optional<FrameFit> of(PixelSample sample, List<Double> degrees, boolean precise) {
    Set<Term> all = EnumSet.allOf(Term.class);
    FrameModel given = FrameModel.ideal(degrees, level(sample));
    Optional<FrameFit> first = FrameFitter.fit(sample, given, all, precise);
    if (first.isEmpty() || first.get().sound()) {
      return first;
    }
    return first
        .get()
        .estimatedStart(given)
        .flatMap(start -> FrameFitter.fit(sample, start, all, precise))
        .filter(FrameFit::sound)
        // Unequal exposures can hide fringes, but evening them out can also make some appear.
        .filter(second -> first.get().enoughFringes || second.needsExposures(given))
        .or(() -> first);
  }

  /** Fits again with no tilts, unless they are worth more than this NMSE. */
  public Optional<FrameFit> untilted(double bearable) {
    Set<Term> tilts = Set.of(Term.TILT_X, Term.TILT_Y);
    FrameModel start = model.ideal(model.degrees());
    if (errorOf(model.with(tilts, start)) > bearable) {
      return Optional.empty();
    }
    return FrameFitter.fit(sample, start, EnumSet.complementOf(EnumSet.copyOf(tilts)), true);
  }

  /** Fits the steps of an otherwise ideal instrument. */
  public static Optional<FrameFit> ofSteps(PixelSample sample, List<Double> degrees) {
    return FrameFitter.fit(
        sample, FrameModel.ideal(degrees, level(sample)), Set.of(Term.STEP), false);
  }

  public FrameModel model() {
    return model;
  }

  /** Without enough fringes, only {@link #ofSteps} fits anything. */
  public boolean enoughFringes() {
    return enoughFringes;
  }

  public boolean converged() {
    return converged;
  }

  /** The NMSE, up to a factor, that solving by another model would cause if this one is true. */
  public double errorOf(FrameModel other) {
    double[] sums = new double[4];
    litProbes.addOverlap(other, sums);
    unlitProbes.addOverlap(other, sums);
    double explained = (sums[0] * sums[0] + sums[1] * sums[1]) / (sums[2] * sums[3]);
    return explained > 0 ? Math.max(1 - explained, 0) : 1;
  }

  /** The NMSE that the scatter of the fitted parameters is expected to cause. */
  public double scatter() {
    return scatterError;
  }

  /** The same for some kinds of parameter. */
  public double scatter(Set<Term> terms) {
    return scatter.stream()
        .mapToDouble(one -> errorOf(model.with(terms, model.plus(one, 1))))
        .sum();
  }

  /** The NMSE of what the frames leave open. */
  public double unresolved() {
    return unresolved.stream().mapToDouble(one -> errorOf(model.plus(one, 1))).sum();
  }

  /** By what factor another model leaves more unexplained, or 1 if noise may be the cause. */
  public double gainOver(FrameModel other) {
    double chance = (2 * model.size() + 30) / ((double) lit.size() * (model.frames() - 3));
    double gain = residualVariance(other) / (residualVariance(model) + 1e-9);
    return gain > 1.1 + chance + 4 * noiseError ? gain : 1;
  }

  /** The NMSE that the fringes still show in the modulation under the fitted model, or 0. */
  public double showThrough() {
    return showThrough;
  }

  /** Whether the tilts keep the steps far enough apart to give a phase at nearly all lit pixels. */
  public boolean stepsStayApart() {
    double usual = 4.0 / model.frames();
    return IntStream.range(0, solved.size).filter(i -> !(solved.noiseGain(i) < 50 * usual)).count()
        < solved.size / 100.0;
  }

  /**
   * The NMSE that the noise causes in the lit pixels. Without spare values this is an upper limit,
   * since all the detail of the modulation is taken for noise.
   */
  public double noiseError() {
    return noiseError;
  }

  /** Whether it explains clearly more than the given steps do, or any others by themselves. */
  private boolean needsExposures(FrameModel given) {
    return gainOver(given) > 2
        && ofSteps(sample, given.degrees()).filter(steps -> gainOver(steps.model) <= 2).isEmpty();
  }

  private boolean sound() {
    return enoughFringes && converged && showThrough == 0;
  }

  /** In units of the level. Even weights in the camera's units make all models comparable. */
  private double residualVariance(FrameModel of) {
    PixelBatch batch = of == model ? solved : PixelBatch.of(of, lit.sample);
    return batch.meanChiSquared() * of.noise().floor();
  }

  /** Exposures from the frames' means, and then steps from their principal components. */
  private Optional<FrameModel> estimatedStart(FrameModel given) {
    double[][] values = lit.sample.values();
    double[] means = new double[values.length];
    Arrays.setAll(
        means, m -> Arrays.stream(values[m]).filter(Double::isFinite).average().orElse(0));
    if (!Arrays.stream(means).allMatch(mean -> mean > 0)) {
      return Optional.empty();
    }
    List<Samples> evened =
        IntStream.range(0, values.length)
            .mapToObj(m -> Samples.of(Arrays.stream(values[m]).map(v -> v / means[m]).toArray()))
            .toList();
    try {
      List<Double> steps =
          PhaseSteps.estimate(FrameMoments.of(evened, Double.POSITIVE_INFINITY)).degrees();
      return Optional.of(given.startingFrom(steps, means));
    } catch (Rejection noFringes) {
      return Optional.empty();
    }
  }

  /** The mean value, weighted by itself so that the dark around a pupil does not count. */
  private static double level(PixelSample sample) {
    double[] magnitudes =
        Arrays.stream(sample.thinned(512).values())
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .map(Math::abs)
            .sorted()
            .toArray();
    double sum = 0;
    double squares = 0;
    // The highest few may be hot pixels.
    for (int k = 0; k < magnitudes.length - magnitudes.length / 200; k++) {
      sum += magnitudes[k];
      squares += magnitudes[k] * magnitudes[k];
    }
    return squares > 0 ? squares / sum : 1;
  }

  /**
   * The frames that the fitted model gives without noise, at a few pixels.
   *
   * @param weight the number of sampled pixels that each stands for
   */
  private record Probes(PixelSample frames, double[] inPhase, double[] quadrature, double weight) {
    static Probes of(FrameModel model, PixelSample pixels, double fringeFactor, int represented) {
      PixelBatch batch = PixelBatch.of(model, pixels);
      double[][] values = new double[model.frames()][pixels.size()];
      for (int m = 0; m < values.length; m++) {
        for (int i = 0; i < pixels.size(); i++) {
          values[m][i] = batch.value(m, i, fringeFactor);
        }
      }
      PixelSample frames = new PixelSample(pixels.shape(), pixels.pixels(), values);
      PixelBatch exact = PixelBatch.of(model, frames);
      double weight = represented / Math.max(pixels.size(), 1.0);
      return new Probes(frames, exact.inPhase, exact.quadrature, weight);
    }

    /** Adds the inner product of the two solutions, and then the energy of each. */
    void addOverlap(FrameModel other, double[] sums) {
      PixelBatch batch = PixelBatch.of(other, frames);
      for (int i = 0; i < batch.size; i++) {
        if (batch.solved(i) && Double.isFinite(inPhase[i])) {
          double c = batch.inPhase[i];
          double s = batch.quadrature[i];
          sums[0] += weight * (c * inPhase[i] + s * quadrature[i]);
          sums[1] += weight * (s * inPhase[i] - c * quadrature[i]);
          sums[2] += weight * (c * c + s * s);
          sums[3] += weight * (inPhase[i] * inPhase[i] + quadrature[i] * quadrature[i]);
        }
      }
    }
  }
}
