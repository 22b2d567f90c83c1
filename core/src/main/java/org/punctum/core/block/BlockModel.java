package org.punctum.core.block;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What an estimator takes one signal's blocks to be.
 *
 * @param anchorIntensity r², which is 1 by convention unless the unknown is {@link Unknowns#ENTRY}
 * @param assumed the noise whose likelihood is maximised, or null for the algebraic estimator
 */
public record BlockModel(
    Lifting lifting, Unknowns unknowns, double anchorIntensity, @Nullable NoiseModel assumed)
    implements Serializable {
  /** What each block leaves to be found. */
  public enum Unknowns {
    /** z, beside an anchor r that all blocks share. */
    ENTRY,
    /** z·conj(r) and a background, from phase steps of an unknown reference. */
    PRODUCT,
    /** Both p and z, up to their common phase. */
    PAIR
  }

  public double anchor() {
    return Math.sqrt(anchorIntensity);
  }

  /** The noise by which a fit weighs values: even, unless the estimator assumes otherwise. */
  public NoiseModel weighting() {
    return assumed == null ? NoiseModel.gaussian(1) : assumed;
  }

  /** A fit for blocks with lost values. */
  public PartialFit partialFit() {
    return unknowns == Unknowns.ENTRY
        ? PartialFit.anchored(lifting, anchorIntensity)
        : PartialFit.free(lifting);
  }
}
