package org.punctum.datasets.table;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/** Consecutive pixels of a signal, from {@code offset} on in row-major order. */
public record SignalSegment(
    String signalId, Shape shape, long offset, ComplexSamples values, @Nullable Samples variance)
    implements Serializable {}
