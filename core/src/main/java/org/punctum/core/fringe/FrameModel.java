package org.punctum.core.fringe;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.signal.Shape;

/**
 * How an instrument turns a pixel's mean A and field z = ½·B·e^{iφ} into its values. Frame m
 * records
 *
 * <pre>y = (g·(A + B·f(φ − θ)))^γ,  θ = δ + tiltX·x + tiltY·y,  f(ψ) = Σ ρ^(k−1)·cos kψ</pre>
 *
 * in units of a typical value. The exposure g, the step δ and the tilts are the frame's own. The
 * camera's gamma γ and the multiple reflections ρ, whose sum is Airy's, are those of all frames.
 */
public final class FrameModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The noise that is assumed until it has been measured, as a share of the typical value. */
  private static final double USUAL_NOISE = 0.005;

  /** Less noise than this would make the equations of the fit ill-conditioned. */
  static final double LEAST_NOISE = 1e-5;

  /** A kind of parameter. All are 0 for an ideal instrument, but for the steps. */
  public enum Term {
    /** δ, in radians. */
    STEP(0),
    /** ln g. */
    EXPOSURE(1),
    /** In radians across the lit columns. */
    TILT_X(2),
    /** In radians across the lit rows. */
    TILT_Y(3),
    /** ln γ. */
    GAMMA(4),
    /** ρ. */
    REFLECTION(5);

    /** The number of kinds that each frame has for itself. They come first. */
    static final int OF_A_FRAME = 4;

    /** Its place among the kinds, in the vector of parameters. */
    final int place;

    Term(int place) {
      this.place = place;
    }

    boolean shared() {
      return place >= OF_A_FRAME;
    }
  }

  private final int frames;
  private final double[] parameters;
  private final Extent rows;
  private final Extent columns;
  private final double level;
  private final NoiseModel noise;
  private final double knee;

  private FrameModel(
      double[] parameters,
      Extent rows,
      Extent columns,
      double level,
      NoiseModel noise,
      double knee) {
    frames = parameters.length / Term.OF_A_FRAME;
    this.parameters = parameters;
    this.rows = rows;
    this.columns = columns;
    this.level = level;
    this.noise = noise;
    this.knee = knee;
  }

  /** An ideal instrument with these steps, whose values are about {@code level}. */
  static FrameModel ideal(List<Double> degrees, double level) {
    double[] parameters = new double[Term.OF_A_FRAME * degrees.size() + 2];
    for (int m = 0; m < degrees.size(); m++) {
      parameters[m] = Math.toRadians(degrees.get(m));
    }
    NoiseModel noise = NoiseModel.gaussian(USUAL_NOISE * USUAL_NOISE);
    return new FrameModel(parameters, Extent.NONE, Extent.NONE, level, noise, USUAL_NOISE);
  }

  /** An ideal instrument with other steps, in this model's units. */
  public FrameModel ideal(List<Double> degrees) {
    return with(ideal(degrees, level).parameters);
  }

  /** Measures the tilts across these pixels. */
  FrameModel across(PixelSample lit) {
    return new FrameModel(
        parameters,
        Extent.of(lit.size(), lit::row),
        Extent.of(lit.size(), lit::column),
        level,
        noise,
        knee);
  }

  /**
   * Weighs the values by this noise, which is in the frames' units. The knee is raised, so that the
   * weights of unlit pixels do not follow their noise.
   */
  public FrameModel weightedBy(NoiseModel measured) {
    return withNoise(new NoiseModel(measured.floor() / level / level, measured.slope() / level), 2);
  }

  /** Scales the variance of the noise. */
  FrameModel withNoiseTimes(double factor) {
    return withNoise(NoiseModel.gaussian(noise.floor() * factor), 1);
  }

  private FrameModel withNoise(NoiseModel relative, double kneeInDeviations) {
    double floor = Math.max(relative.floor(), LEAST_NOISE * LEAST_NOISE);
    return new FrameModel(
        parameters,
        rows,
        columns,
        level,
        new NoiseModel(floor, relative.slope()),
        kneeInDeviations * Math.sqrt(floor));
  }

  FrameModel with(double[] others) {
    return new FrameModel(others, rows, columns, level, noise, knee);
  }

  FrameModel plus(double[] change, double times) {
    double[] sum = new double[parameters.length];
    Arrays.setAll(sum, j -> parameters[j] + times * change[j]);
    return with(sum);
  }

  /** Takes the parameters of some kinds from another model. */
  public FrameModel with(Set<Term> terms, FrameModel other) {
    double[] mixed = new double[parameters.length];
    Arrays.setAll(mixed, j -> (terms.contains(termOf(j)) ? other : this).parameters[j]);
    return with(mixed);
  }

  /**
   * Takes other steps and exposures. Negating all steps fits as well, so the sign is chosen that
   * brings them closest to this model's, as are the first step and whole turns.
   */
  FrameModel startingFrom(List<Double> degrees, double[] exposures) {
    double agreement = 0;
    for (int m = 1; m < frames; m++) {
      agreement +=
          Math.sin(parameters[m] - parameters[m - 1])
              * Math.sin(Math.toRadians(degrees.get(m) - degrees.get(m - 1)));
    }
    double[] start = parameters.clone();
    for (int m = 1; m < frames; m++) {
      double step = parameters[0] + Math.copySign(1, agreement) * Math.toRadians(degrees.get(m));
      start[m] += Math.IEEEremainder(step - parameters[m], 2 * Math.PI);
      start[index(Term.EXPOSURE, m)] = Math.log(exposures[m] / exposures[0]);
    }
    return with(start);
  }

  public int frames() {
    return frames;
  }

  /** The steps in degrees, at the middle of the lit pixels. */
  public List<Double> degrees() {
    return ofFrames(Term.STEP).stream().map(Math::toDegrees).toList();
  }

  /** The exposures, relative to the first frame's. */
  public List<Double> exposures() {
    return ofFrames(Term.EXPOSURE).stream().map(Math::exp).toList();
  }

  /** How many degrees each step grows from the image's left edge to its right. */
  public List<Double> tiltsAcross(Shape shape) {
    return degreesOver(Term.TILT_X, (double) shape.width() / columns.span());
  }

  /** How many degrees each step grows from the image's top to its bottom. */
  public List<Double> tiltsDown(Shape shape) {
    return degreesOver(Term.TILT_Y, (double) shape.height() / rows.span());
  }

  public double gamma() {
    return Math.exp(get(Term.GAMMA, 0));
  }

  public double reflection() {
    return get(Term.REFLECTION, 0);
  }

  /** The light that gives a value, in units in which the two agree at the typical value. */
  public double lightOf(double value) {
    return level * Math.pow(value / level, 1 / gamma());
  }

  int size() {
    return parameters.length;
  }

  double get(int index) {
    return parameters[index];
  }

  double get(Term term, int frame) {
    return parameters[index(term, frame)];
  }

  int index(Term term, int frame) {
    return term.shared()
        ? Term.OF_A_FRAME * (frames - 1) + term.place
        : term.place * frames + frame;
  }

  /** The first frame's parameters are not, since they define the phase and scale of the result. */
  boolean fitted(int index) {
    return index >= Term.OF_A_FRAME * frames || index % frames != 0;
  }

  Term termOf(int index) {
    int shared = index - Term.OF_A_FRAME * frames;
    return Term.values()[shared >= 0 ? Term.OF_A_FRAME + shared : index / frames];
  }

  /** θ of a frame at the given coordinates. */
  double shift(int frame, double x, double y) {
    return parameters[frame] + get(Term.TILT_X, frame) * x + get(Term.TILT_Y, frame) * y;
  }

  Extent rows() {
    return rows;
  }

  Extent columns() {
    return columns;
  }

  double level() {
    return level;
  }

  /** The noise by which values are weighed, in units of the level. */
  NoiseModel noise() {
    return noise;
  }

  ResponseCurve response() {
    return new ResponseCurve(gamma(), knee, noise);
  }

  private List<Double> degreesOver(Term tilt, double spans) {
    return ofFrames(tilt).stream().map(radians -> Math.toDegrees(radians) * spans).toList();
  }

  private List<Double> ofFrames(Term term) {
    return IntStream.range(0, frames).mapToObj(m -> get(term, m)).toList();
  }
}
