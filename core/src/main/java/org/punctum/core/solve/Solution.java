package org.punctum.core.solve;

import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/** A whole signal, row-major, with each pixel's expected squared error if that was wanted. */
public record Solution(ComplexSamples values, @Nullable Samples variance, Quality quality) {}
