/**
 * The statistics of a signal's frames, from which the anchor and the noise are estimated.
 *
 * <p>Sums are taken over every block. Everything else uses a sample of bounded size: some blocks
 * chosen by their number alone, and the brightest ones, which cause most of a spectrum's error. So
 * the statistics cost little, and do not depend on how a signal is cut into tiles.
 */
package org.punctum.core.statistics;
