/**
 * BenchMethod from the frames of a {@link org.punctum.core.optics.Bench}. Start at {@link
 * org.punctum.core.bench.BenchMethod}.
 *
 * <p>R and S are the spectra of the anchor and of the specimen, C = conj(R)·S is their cross term,
 * and H is the blur of the camera's pixels. Frame m is θ_m·(H|R|², H|S|², Re HC, Im HC, 1). The
 * unknown x is the field in the aperture, so S is its DFT. All images are floats, whose rounding
 * lies far below the model's own error.
 */
package org.punctum.core.bench;
