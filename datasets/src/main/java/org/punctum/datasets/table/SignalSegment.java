package org.punctum.datasets.table;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/** Consecutive pixels of a signal, from {@code offset} on in row-major order. */
public record SignalSegment(
    String signalId,
    Shape shape,
    long offset,
    ComplexSamples values,
    @Nullable Samples variance,
    @Nullable Samples mean)
    implements Serializable {
  /** Pixels without a mean intensity. */
  public SignalSegment(
      String signalId,
      Shape shape,
      long offset,
      ComplexSamples values,
      @Nullable Samples variance) {
    this(signalId, shape, offset, values, variance, null);
  }
}
