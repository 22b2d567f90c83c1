package org.punctum.core.optics;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.punctum.core.contract.UsageException;

/**
 * The masks through which every block is measured. The paper calls this set of vectors a frame.
 *
 * @param degrees the phase steps, for {@link Kind#PHASE_STEPS}; otherwise empty
 */
public record MaskSet(Kind kind, List<Mask> masks, List<Double> degrees) implements Serializable {
  /** The most masks a signal may have. */
  public static final int MAX_COUNT = 256;

  /** Past this condition number, noise is amplified too much for a result to be of use. */
  public static final double MAX_CONDITION = 100;

  /** Where the masks come from. */
  public enum Kind {
    PAPER,
    MEASURED,
    PHASE_STEPS,
    /** Phase steps that are estimated for each signal; as many as it has frames. */
    UNKNOWN_STEPS
  }

  public MaskSet {
    masks = List.copyOf(masks);
    degrees = List.copyOf(degrees);
  }

  /** The 2-uniform tight frame of Pohl, Yang and Boche (2014). */
  public static MaskSet paper() {
    Complex alpha = new Complex(Math.sqrt((1 - 1 / Math.sqrt(3)) / 2), 0);
    double side = -Math.sqrt((1 + 1 / Math.sqrt(3)) / 4);
    Complex beta = new Complex(side, side);
    Complex minusBeta = beta.times(-1);
    return new MaskSet(
        Kind.PAPER,
        List.of(
            new Mask(alpha, beta),
            new Mask(beta, alpha),
            new Mask(alpha, minusBeta),
            new Mask(minusBeta, alpha)),
        List.of());
  }

  /** Four or more masks with measured coefficients. */
  public static MaskSet measured(List<Mask> masks) {
    return new MaskSet(Kind.MEASURED, masks, List.of())
        .checked(4, "masks", "Use masks that differ more in both amplitude ratio and phase.");
  }

  /** Three or more steps δ of the reference's phase: b = |z + r·e^{iδ}|². */
  public static MaskSet phaseSteps(double... degrees) {
    List<Double> steps = Arrays.stream(degrees).boxed().toList();
    return new MaskSet(Kind.PHASE_STEPS, steps.stream().map(Mask::phaseStep).toList(), steps)
        .checked(3, "phase steps", "Steps are in degrees, and should spread around the circle.");
  }

  public static MaskSet unknownSteps() {
    return new MaskSet(Kind.UNKNOWN_STEPS, List.of(), List.of());
  }

  /** The masks that a calibration is about to fit. */
  public static MaskSet unmeasured() {
    return new MaskSet(Kind.MEASURED, List.of(), List.of());
  }

  /** The number of masks, or 0 if they are unknown, and the data may hold any number. */
  public int count() {
    return masks.size();
  }

  /** Returns a mask by its index from 0. */
  public Mask get(int index) {
    return masks.get(index);
  }

  /** Phase steps measure z·conj(p) and |p|² + |z|², but cannot tell |p|² from |z|². */
  public boolean stepped() {
    return kind == Kind.PHASE_STEPS || kind == Kind.UNKNOWN_STEPS;
  }

  /** The condition number of the map from Q, in the Frobenius norm, to the intensities. */
  public double condition() {
    DMatrixRMaj lifted = new DMatrixRMaj(count(), 4);
    for (int m = 0; m < count(); m++) {
      double[] row = get(m).lifted();
      for (int j = 0; j < 4; j++) {
        lifted.set(m, j, j < 2 ? row[j] : row[j] / Math.sqrt(2));
      }
    }
    double[] values = SingularOps_DDRM.singularValues(lifted);
    double least = values[stepped() ? 2 : 3];
    return least > 1e-14 * values[0] ? values[0] / least : Double.POSITIVE_INFINITY;
  }

  /** One line that differs whenever the masks do. */
  public String describe() {
    return switch (kind) {
      case PAPER -> "paper";
      case UNKNOWN_STEPS -> "phase steps auto";
      case PHASE_STEPS -> "phase steps " + plain(degrees);
      case MEASURED ->
          masks.stream()
              .map(m -> plain(List.of(m.a0().re(), m.a0().im(), m.a1().re(), m.a1().im())))
              .collect(joining("; ", "measured ", ""));
    };
  }

  private static String plain(List<Double> numbers) {
    return numbers.stream()
        .map(number -> BigDecimal.valueOf(number).stripTrailingZeros().toPlainString())
        .collect(joining(","));
  }

  private MaskSet checked(int fewest, String what, String remedy) {
    if (count() < fewest || count() > MAX_COUNT) {
      throw new UsageException(
          "Between "
              + fewest
              + " and "
              + MAX_COUNT
              + " "
              + what
              + " are needed, not "
              + count()
              + ".");
    }
    if (!masks.stream()
        .flatMapToDouble(m -> Arrays.stream(m.lifted()))
        .allMatch(Double::isFinite)) {
      throw new UsageException("The " + what + " must be finite numbers.");
    }
    double condition = condition();
    if (condition > MAX_CONDITION) {
      throw new UsageException(
          String.format(
              Locale.ROOT,
              "The %s are ill-conditioned: their condition number is %s, and the limit is %.0f. %s",
              what,
              Double.isFinite(condition)
                  ? String.format(Locale.ROOT, "%.4g", condition)
                  : "infinite",
              MAX_CONDITION,
              remedy));
    }
    return this;
  }
}
