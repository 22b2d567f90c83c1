package org.punctum.datasets.parquet;

import org.punctum.core.signal.Samples;

/** Takes the numbers of one list piece by piece, so that nobody needs to hold it whole. */
public interface ListAppender {
  void append(Samples samples, int from, int count);
}
