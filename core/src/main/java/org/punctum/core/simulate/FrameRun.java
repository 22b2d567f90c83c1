package org.punctum.core.simulate;

import org.punctum.core.signal.Samples;

/** Consecutive intensities of one frame, from {@code offset} on. Masks count from 0. */
public record FrameRun(int mask, long offset, Samples intensities) {}
