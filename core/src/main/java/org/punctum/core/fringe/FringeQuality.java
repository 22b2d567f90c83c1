package org.punctum.core.fringe;

import java.io.Serializable;

/**
 * How strong a signal's fringes are, and how well they fit.
 *
 * @param modulation B/A, over the lit pixels
 * @param residual their root-mean-square residual over their B; NaN without spare values
 * @param maps the same for parts of the image, as {@link FringeMaps#parse} reads it
 */
public record FringeQuality(double modulation, double residual, String maps)
    implements Serializable {}
