package org.punctum.core.theory;

import java.util.Locale;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Shape;

/**
 * A lens of focal length f puts the spatial frequency ν at λ·f·ν on the detector (Fraunhofer). The
 * DFT of N samples δ apart has its frequencies 1/(N·δ) apart, so the detector's pitch must be p =
 * λ·f/(N·δ). All lengths are in metres.
 */
public record DetectorSampling(double wavelength, double focalLength, double detectorPitch) {
  public DetectorSampling {
    requireLength("wavelength", wavelength);
    requireLength("focal length", focalLength);
    requireLength("detector's pitch", detectorPitch);
  }

  /** The width N·δ of the signal's window, which is the same along both axes. */
  public double fieldOfView() {
    return wavelength * focalLength / detectorPitch;
  }

  /** The spacing δ of the signal's samples and the mask's pixels, along a side of N. */
  public double maskPitch(long samples) {
    return fieldOfView() / samples;
  }

  /** The relation for a shape, where the lengths are not known. */
  public static String relation(Shape shape) {
    return "Sampling: one detector pixel for each of the "
        + shape
        + " mask pixels, in each frame.\n"
        + "  detector pitch = wavelength * focal length / (N * mask pitch), with N = "
        + shape.width()
        + " across"
        + (shape.height() > 1 ? " and " + shape.height() + " down" : "");
  }

  /** The relation, and the sizes that it gives for a shape. */
  public String describe(Shape shape) {
    return String.format(
        Locale.ROOT,
        "%s\n  wavelength %s, focal length %s, detector pitch %s\n"
            + "  field of view %s, mask pitch %s across%s",
        relation(shape),
        length(wavelength),
        length(focalLength),
        length(detectorPitch),
        length(fieldOfView()),
        length(maskPitch(shape.width())),
        shape.height() > 1 ? " and " + length(maskPitch(shape.height())) + " down" : "");
  }

  private static String length(double metres) {
    String[] units = {"m", "mm", "um", "nm"};
    int unit = 0;
    double value = metres;
    for (; value < 1 && unit < units.length - 1; unit++) {
      value *= 1000;
    }
    return String.format(Locale.ROOT, "%.4g %s", value, units[unit]);
  }

  private static void requireLength(String name, double metres) {
    if (!(metres > 0 && Double.isFinite(metres))) {
      throw new UsageException("The " + name + " must be a positive length, not " + metres + ".");
    }
  }
}
