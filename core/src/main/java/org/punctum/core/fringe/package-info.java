/**
 * Fits the steps, exposures, tilts and response of phase-stepped frames to the frames themselves.
 *
 * <p>{@link org.punctum.core.fringe.FrameModel} says what is fitted, and {@link
 * org.punctum.core.fringe.FrameFit} how. The same fit diagnoses a plain run and calibrates one with
 * {@code self-calibrate}.
 */
package org.punctum.core.fringe;
