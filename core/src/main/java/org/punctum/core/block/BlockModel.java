package org.punctum.core.block;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The model of one signal's blocks: the masks, the anchor, the unknowns and the noise that the
 * estimator assumes.
 *
 * @param anchorIntensity r², which is 1 by convention unless the unknown is {@link Unknowns#ENTRY}
 * @param assumed the noise whose likelihood is maximised, or null for the algebraic estimator
 */
public record BlockModel(
    Lifting lifting, Unknowns unknowns, double anchorIntensity, @Nullable NoiseModel assumed)
    implements Serializable {
  private static final double UNRESOLVED = 0.05;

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

  /**
   * The model whose linearisation best describes this one's errors under the actual noise. A
   * likelihood for photons trusts dark values most. If they carry more read noise than it expects,
   * a first-order error diverges there while the true error does not, since no fit resolves an
   * intensity below that noise. So intensities are raised by a share of it, found by simulation.
   */
  public BlockModel linearisedFor(NoiseModel actual) {
    if (assumed == null || assumed.slope() == 0 || !(actual.floor() > assumed.floor())) {
      return this;
    }
    double unresolved = UNRESOLVED * Math.sqrt(actual.floor() - assumed.floor());
    NoiseModel raised = new NoiseModel(assumed.variance(unresolved), assumed.slope());
    return new BlockModel(lifting, unknowns, anchorIntensity, raised);
  }

  /** A fit for blocks with lost values. */
  public PartialFit partialFit() {
    return unknowns == Unknowns.ENTRY
        ? PartialFit.anchored(lifting, anchorIntensity)
        : PartialFit.free(lifting);
  }
}
