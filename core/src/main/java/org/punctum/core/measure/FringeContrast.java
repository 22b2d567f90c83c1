package org.punctum.core.measure;

import org.punctum.core.signal.Samples;

/**
 * The light and the contrast of fringes, pixel by pixel. Over those of a reference scan they are
 * the transmission and the dark field of grating interferometry (Pfeiffer and others, Nature
 * Materials 7, 134, 2008).
 *
 * @param mean the intensity about which the fringes swing
 * @param beam the amplitude of the reference beam, by which the field was divided
 */
public record FringeContrast(ComplexField field, Samples mean, double beam) {
  /** Returns the amplitude of the fringes over their mean, or NaN where there is no light. */
  public double visibility(int pixel) {
    return 2 * beam * field.amplitude(pixel) / positive(mean.get(pixel));
  }

  public double transmission(FringeContrast reference, int pixel) {
    return mean.get(pixel) / positive(reference.mean.get(pixel));
  }

  public double darkField(FringeContrast reference, int pixel) {
    return visibility(pixel) / positive(reference.visibility(pixel));
  }

  private static double positive(double divisor) {
    return divisor > 0 ? divisor : Double.NaN;
  }
}
