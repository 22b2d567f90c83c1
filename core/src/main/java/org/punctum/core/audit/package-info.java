/**
 * What a signal's frames say about themselves: the anchor, the noise, the error to expect, and
 * whether the model fits.
 *
 * <p>Sums are taken over every block. All else rests on a bounded number of <em>witnesses</em>:
 * blocks chosen by their number alone, and the brightest ones, which dominate a spectrum's error.
 * So the audit costs little, and does not depend on how a signal is cut into tiles.
 */
package org.punctum.core.audit;
