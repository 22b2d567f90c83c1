package org.punctum.job.ingest;

import java.io.Serializable;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.correction.ArrayName;

/**
 * The frames of one input.
 *
 * @param keptPixels of each frame, within the region of interest
 */
record Stack(
    ArrayName name,
    Shape shape,
    Precision precision,
    long keptPixels,
    long frames,
    long framesPerChunk)
    implements Serializable {
  /** Stands for an image that cannot be read, so that the images after it keep their masks. */
  static Stack placeholder(String path) {
    return new Stack(new ArrayName(path, null), Shape.line(1), Precision.FLOAT, 0, 1, 1);
  }

  boolean isPlaceholder() {
    return keptPixels == 0;
  }

  String path() {
    return name.path();
  }
}
