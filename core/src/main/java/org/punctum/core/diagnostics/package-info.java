/**
 * Measures the noise in a signal's frames, predicts the error, and tests whether the model fits.
 */
package org.punctum.core.diagnostics;
