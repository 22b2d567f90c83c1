package org.punctum.core.calibrate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.NormalEquations;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.ObjectStatistics;

/**
 * Fits masks to the frames of known objects, given one at a time.
 *
 * <p>The strength of a reference beam or of an anchor's gain need not be known, nor be the same for
 * all signals. It trades against the size of every a0, which no reconstruction depends on; the a0
 * are scaled to have as much power as the a1.
 */
public final class Calibration {
  /** A fit that accounts for less of a frame's variance than this is of something else. */
  private static final double LEAST_EXPLAINED = 0.2;

  private final Setup setup;
  private final double saturation;
  private final List<MaskFit> fits = new ArrayList<>();
  private List<Mask> firstEstimate = List.of();

  /** The setup's masks are ignored. Values above {@code saturation} are lost. */
  public Calibration(Setup setup, double saturation) {
    if (!(saturation > 0)) {
      throw new UsageException("`saturation` must be a positive number, not " + saturation + ".");
    }
    this.setup = setup;
    this.saturation = saturation;
  }

  /**
   * The fitted masks.
   *
   * @param error the largest standard error of a mask's coefficients, over their size
   * @param explained the least share of a frame's variance that its mask accounts for
   */
  public record Result(MaskSet masks, double error, double explained) implements Serializable {}

  /** Takes a signal's frames as stored, and its object row-major. */
  public void add(Shape shape, List<Samples> frames, ComplexSamples object) {
    requireCount(frames.size());
    Geometry geometry = Geometry.of(setup, shape);
    ObjectStatistics brightness = new ObjectStatistics(setup.anchor());
    brightness.add(object);
    brightness.requireLight(setup.ensemble() == Ensemble.PSI && setup.optics() != Optics.REFERENCE);
    Signal signal = new Signal(geometry, new KnownBlocks(geometry, object), frames);
    Complex beam = beam(signal);
    double typical = signal.known.meanIntensity();
    signal.forEachValue(
        beam, (mask, q, value) -> fits.get(mask).add(q, value, typical / (q.trace() + typical)));
    if (firstEstimate.isEmpty() && beamIsUnknown()) {
      firstEstimate = fits.stream().map(fit -> fit.solve().mask()).toList();
    }
  }

  public Result result() {
    List<MaskFit.Fitted> fitted = fits.stream().map(MaskFit::solve).toList();
    double explained = fitted.stream().mapToDouble(MaskFit.Fitted::explained).min().orElseThrow();
    if (!(explained >= LEAST_EXPLAINED)) {
      throw new PunctumException(
          String.format(
              Locale.ROOT,
              "The frames do not match the known object: it accounts for %.0f%% of a frame's"
                  + " variance. Check the object, `ensemble`, `optics`, `anchor` and `centered`.",
              explained > 0 ? 100 * explained : 0));
    }
    double error = fitted.stream().mapToDouble(MaskFit.Fitted::error).max().orElseThrow();
    List<Mask> masks = fitted.stream().map(MaskFit.Fitted::mask).toList();
    try {
      return new Result(
          MaskSet.measured(turnedLikeThePapers(beamIsUnknown() ? balanced(masks) : masks)),
          error,
          explained);
    } catch (UsageException illConditioned) {
      throw new PunctumException(illConditioned.getMessage(), illConditioned);
    }
  }

  private void requireCount(int frames) {
    if (fits.isEmpty()) {
      Stream.generate(MaskFit::new).limit(frames).forEach(fits::add);
    }
    if (frames < 4 || frames != fits.size()) {
      throw new Rejection(
          "it has " + frames + " frames, and every signal needs the same four or more");
    }
  }

  private boolean beamIsUnknown() {
    return setup.ensemble() == Ensemble.PSI
        && setup.optics() != Optics.DIRECT
        && setup.referenceIntensity() == null;
  }

  /** The first signal's beam is taken to be as strong as its entries; the others' are fitted. */
  private Complex beam(Signal signal) {
    Double given = setup.referenceIntensity();
    if (!beamIsUnknown()) {
      return new Complex(given != null ? Math.sqrt(given) : signal.known.anchorAmplitude(), 0);
    }
    double typical = signal.known.meanIntensity();
    if (firstEstimate.isEmpty()) {
      return new Complex(Math.sqrt(typical), 0);
    }
    // With p = 1, Q21 is z; and the values are linear in |p|², Re p and Im p.
    List<double[]> rows = firstEstimate.stream().map(Mask::lifted).toList();
    NormalEquations equations = new NormalEquations(3);
    signal.forEachValue(
        Complex.ONE,
        (mask, q, value) -> {
          double[] w = rows.get(mask);
          double[] row = {w[0], w[2] * q.re() + w[3] * q.im(), w[2] * q.im() - w[3] * q.re()};
          equations.add(row, value - w[1] * q.q22(), typical / (q.q22() + typical));
        });
    double[] solution = new double[3];
    if (!equations.solve(solution)) {
      throw new Rejection("its object is too plain, or its frames are lost");
    }
    return Complex.polar(Math.sqrt(Math.max(solution[0], 0)), Math.atan2(solution[2], solution[1]));
  }

  private static List<Mask> balanced(List<Mask> masks) {
    double first = masks.stream().mapToDouble(mask -> mask.a0().squaredModulus()).sum();
    double second = masks.stream().mapToDouble(mask -> mask.a1().squaredModulus()).sum();
    double factor = first > 0 ? Math.sqrt(second / first) : 1;
    return masks.stream().map(mask -> new Mask(mask.a0().times(factor), mask.a1())).toList();
  }

  /** Gives each mask the phase of its own that makes it easy to compare with the paper's. */
  private static List<Mask> turnedLikeThePapers(List<Mask> masks) {
    List<Mask> turned = new ArrayList<>();
    for (Mask mask : masks) {
      Complex real = turned.size() % 2 == 0 ? mask.a0() : mask.a1();
      Complex turn = Complex.polar(1, -real.argument());
      Complex modulus = new Complex(real.modulus(), 0);
      turned.add(
          turned.size() % 2 == 0
              ? new Mask(modulus, mask.a1().times(turn))
              : new Mask(mask.a0().times(turn), modulus));
    }
    return turned;
  }

  private interface ValueAction {
    void accept(int mask, BlockMatrix q, double value);
  }

  private final class Signal {
    final Geometry geometry;
    final KnownBlocks known;
    final List<Samples> frames;

    Signal(Geometry geometry, KnownBlocks known, List<Samples> frames) {
      this.geometry = geometry;
      this.known = known;
      this.frames = frames;
    }

    /** Visits every value that is not lost. */
    void forEachValue(Complex beam, ValueAction action) {
      IndexMap positionOfBlock = geometry.positionOfBlock();
      double[] values = new double[frames.size()];
      for (int block = 0; block < geometry.blocks(); block++) {
        BlockBatch.read(frames, (int) positionOfBlock.apply(block), saturation, values);
        BlockMatrix q = known.matrix(block, beam);
        for (int m = 0; m < values.length; m++) {
          if (!Double.isNaN(values[m])) {
            action.accept(m, q, values[m]);
          }
        }
      }
    }
  }
}
