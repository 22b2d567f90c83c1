package org.punctum.core.bench;

import java.io.Serializable;
import org.punctum.core.optics.OpticalAxis;

/**
 * What the frames showed of a bench. A figure that was not fitted is NaN.
 *
 * @param axis as it was given or fitted
 * @param misfit the residuals' power over what the noise explains, so 1 if the model fits
 * @param visibility of the anchor's fringes, against that of the ideal masks
 * @param background the stray light on each camera pixel, in the frames' units
 */
public record FittedBench(OpticalAxis axis, double misfit, double visibility, double background)
    implements Serializable {}
