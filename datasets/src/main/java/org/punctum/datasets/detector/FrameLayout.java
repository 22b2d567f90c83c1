package org.punctum.datasets.detector;

import java.util.Locale;

/** Which axes of a stored array make one frame. */
public enum FrameLayout {
  /** The last two axes are rows and columns, and any before them count frames. */
  IMAGES,
  /** The first two axes are rows and columns, and any after them count frames. */
  FRAMES_LAST,
  /** The last axis is a one-dimensional frame, and any before it count frames. */
  LINES;

  /** Returns the name as the command line spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
