package org.punctum.job.ingest;

import org.punctum.datasets.detector.correction.ArrayName;
import java.io.Serializable;
import org.punctum.core.signal.Shape;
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
