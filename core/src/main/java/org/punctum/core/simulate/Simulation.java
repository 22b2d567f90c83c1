package org.punctum.core.simulate;

import java.util.List;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * One simulated signal.
 *
 * @param truth what a perfect reconstruction returns, up to a global phase
 * @param frames one for each mask, as a detector stores them
 */
public record Simulation(ComplexSamples truth, List<Samples> frames) {}
