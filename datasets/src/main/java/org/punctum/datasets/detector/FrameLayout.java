package org.punctum.datasets.detector;

/** Which axes of a stored array make one frame. */
public enum FrameLayout {
  /** The last two axes are rows and columns, and any before them count frames. */
  IMAGES,
  /** The first two axes are rows and columns, and any after them count frames. */
  FRAMES_LAST,
  /** The last axis is a one-dimensional frame, and any before it count frames. */
  LINES
}
