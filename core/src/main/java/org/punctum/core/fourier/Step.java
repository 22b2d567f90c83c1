package org.punctum.core.fourier;

import java.util.List;
import org.punctum.core.signal.IndexMap;

/**
 * What happens between two shuffles.
 *
 * @param entry from an index in the step before to one in {@code bands}
 * @param padded whether some of the bands' values never arrive, and start as zeros
 */
record Step(IndexMap entry, boolean padded, Bands bands, List<Kernel> kernels) {}
