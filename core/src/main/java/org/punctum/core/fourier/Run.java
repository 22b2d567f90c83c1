package org.punctum.core.fourier;

import java.io.Serializable;
import org.punctum.core.signal.ComplexSamples;

/** Consecutive values of a signal or its spectrum, from {@code offset} on. */
public record Run(long offset, ComplexSamples values) implements Serializable {}
