package org.punctum.core.forecast;

import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.BlockModel.Unknowns;
import org.punctum.core.block.EntryVariance;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.Linearisation;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Setup;

/**
 * The NMSE to expect of Ψ, to first order in the noise, for known entries.
 *
 * @param anchor r, which is real and positive
 */
public record Forecast(Setup setup, double anchor, EntryDistribution entries, NoiseModel noise) {
  /**
   * The Cramér–Rao bound: Σ tr F⁻¹ over the energy, less what the best global phase removes, where
   * F = Σ ∇μ·∇μᵀ/Var b is a block's Fisher matrix. No unbiased estimator does better, even if it is
   * told r. It is exact for Gaussian and for Poisson noise; for a mixture it takes the noise as
   * quasi-likelihood does.
   */
  public double bound() {
    // A mask can be perfectly dark. Its information stays finite, but its weight does not.
    double least = 1e-9 * noise.variance(anchor * anchor);
    return nmse(new NoiseModel(Math.max(noise.floor(), least), noise.slope()));
  }

  /** What the algebraic estimator gives. */
  public double algebraic() {
    return nmse(null);
  }

  private double nmse(@Nullable NoiseModel assumed) {
    Lifting lifting = new Lifting(setup.masks());
    boolean product = setup.masks().stepped() && setup.referenceIntensity() == null;
    Linearisation block =
        new Linearisation(
            product
                ? new BlockModel(lifting, Unknowns.PRODUCT, 1, assumed)
                : new BlockModel(lifting, Unknowns.ENTRY, anchor * anchor, assumed));
    double[] values = new double[lifting.count()];
    double energy = 0;
    double radial = 0;
    double tangential = 0;
    double turning = 0;
    for (EntryDistribution.Member member : entries.members()) {
      for (int m = 0; m < values.length; m++) {
        values[m] = setup.masks().get(m).intensity(new Complex(anchor, 0), member.entry());
      }
      if (!block.at(values)) {
        return Double.POSITIVE_INFINITY;
      }
      EntryVariance entryVariance = block.entryVariance();
      energy += member.count() * block.energy();
      radial += member.count() * entryVariance.radial(noise);
      tangential += member.count() * entryVariance.tangential(noise);
      turning += member.count() * block.energy() * entryVariance.tangential(noise);
    }
    return (radial + Math.max(tangential - turning / energy, 0)) / energy;
  }
}
