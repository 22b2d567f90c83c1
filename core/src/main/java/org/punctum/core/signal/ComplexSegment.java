package org.punctum.core.signal;

import java.io.Serializable;

/** Consecutive values of a signal or its spectrum, from {@code offset} on. */
public record ComplexSegment(long offset, ComplexSamples values) implements Serializable {}
