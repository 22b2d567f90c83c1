package org.punctum.job.ingest;

import java.io.Serializable;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.correction.ArrayName;

/**
 * The frames of one input.
 *
 * @param keptPixels of each frame, within the region of interest
 */
record Stack(ArrayName name, Shape shape, long keptPixels, long frames, long framesPerChunk)
    implements Serializable {
  String path() {
    return name.path();
  }
}
