package org.punctum.job.measure;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import org.punctum.core.measure.Procedure;
import org.punctum.core.measure.Refocusing;
import org.punctum.job.export.ExportFormat;

/**
 * What is made of each signal. A length is in metres, and NaN if it was not given.
 *
 * @param passes how often the light crosses the height, or NaN
 * @param formats of the maps
 * @param given the options by name, for the record
 */
public record MeasureSettings(
    Procedure procedure,
    double wavelength,
    double passes,
    double pitch,
    Set<ExportFormat> formats,
    boolean average,
    Map<String, String> given)
    implements Serializable {

  /** Returns what the phase stands for. */
  Quantity surface() {
    if (Double.isNaN(wavelength)) {
      return Quantity.PHASE;
    }
    return Double.isNaN(passes) ? Quantity.PATH : Quantity.HEIGHT;
  }

  /** Returns how many of the surface's units make a radian. */
  double perRadian() {
    return Double.isNaN(wavelength)
        ? 1
        : 1e9 * wavelength / (2 * Math.PI * (Double.isNaN(passes) ? 1 : passes));
  }

  /** Returns the cost of one pixel, in the units of the {@link Splitter}. */
  long costPerPixel() {
    Refocusing refocusing = procedure.refocusing();
    long focus = refocusing == null ? 0 : refocusing.searches() ? 2000 : 40;
    return 32 + focus + (formats.contains(ExportFormat.PNG) ? 100 : 0);
  }
}
