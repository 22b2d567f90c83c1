package org.punctum.core.diagnostics;

import static java.util.stream.Collectors.joining;

import java.util.Collection;

/**
 * A check that a signal's frames cannot support. It is no fault, and leaves the status as it is.
 */
public enum Unchecked {
  NOISE("the noise, since the frames have no value to spare"),
  FEW_FRINGES("the steps and exposures, since there are too few fringes"),
  FEW_PIXELS("the steps and exposures, since too few pixels show fringes above the noise"),
  MANY_FRAMES("the steps and exposures, since there are more than 64 frames"),
  SMALL_ERRORS(
      "small errors of the steps, exposures and gamma, since the frames do not determine them closely"),
  MASKED("the masked pixels, which are zero and count as unlit"),
  UNDERSAMPLED(
      "the noise and the specimen's own pattern, since refinement is left out below an oversampling of 2"),
  AXIS(
      "a small tilt of the phase, since only a frame of the empty aperture would place the axis closely"),
  FINE_DETAIL("the finest detail, since the frames are too small to hold it");

  /** Stands between two checks in a text. */
  public static final String SEPARATOR = "; ";

  private final String text;

  Unchecked(String text) {
    this.text = text;
  }

  /** What was not checked, and why. */
  public String text() {
    return text;
  }

  public static String join(Collection<Unchecked> checks) {
    return checks.stream().map(Unchecked::text).collect(joining(SEPARATOR));
  }
}
