package org.punctum.core.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.BlockModel.Unknowns;
import org.punctum.core.diagnostics.Diagnostics;
import org.punctum.core.diagnostics.ErrorBudget.Share;
import org.punctum.core.diagnostics.FringeFindings;
import org.punctum.core.fringe.FittedInstrument;
import org.punctum.core.fringe.FrameModel;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.solve.SolvedTile.TileTotals;

/** Works out a signal's {@link Quality}: its predicted error, its status and the reasons for it. */
final class Assessment {
  /** A result with a larger predicted NMSE is degraded, whatever the cause. */
  private static final double NOISY = 0.25;

  /** One with a larger NMSE than this is degraded if a weak anchor is the cause. */
  private static final double AVOIDABLE = 0.05;

  /** An anchor is weak if its intensity is below this share of the entries' mean. */
  private static final double WEAK = 0.1;

  private final Geometry geometry;
  private final PooledEstimate estimate;
  private final BlockModel model;
  private final Diagnostics diagnostics;
  private final ChainError chain;
  private final long lost;
  private final boolean phi;
  private final Share solved;
  private final double energy;

  Assessment(Geometry geometry, PooledEstimate estimate, TileTotals totals) {
    this.geometry = geometry;
    this.estimate = estimate;
    model = estimate.model();
    diagnostics = estimate.diagnostics();
    chain = totals.chain();
    lost = totals.lostPixels();
    phi = estimate.position() != null;
    solved = diagnostics.budget().total(geometry.blocks() - lost);
    energy = phi ? chain.energy() : solved.energy() + (holdsAnchor() ? anchorIntensity() : 0);
  }

  Quality quality() {
    double noisy = phi ? phiNmse() : psiNmse();
    double missing = unsolved() * diagnostics.budget().ordinary().energy();
    double missingShare = missing > 0 ? missing / (energy + missing) : 0;
    FringeFindings fringes = diagnostics.fringes();
    double nmse =
        unsolved() == geometry.blocks()
            ? 1
            : Math.min(noisy + fringes.error(), 2) * (1 - missingShare) + missingShare;
    double pixels = (double) geometry.shape().pixels();
    List<String> reasons = reasons(noisy);
    MaskSet used = model.lifting().masks();
    boolean fitted = !used.equals(geometry.setup().masks());
    FrameModel calibration = fringes.calibration();
    return new Quality(
        reasons.isEmpty() ? Status.OK : Status.DEGRADED,
        joined(reasons),
        anchorAmplitude(),
        diagnostics.noiseLevel(),
        nmse,
        nmse * (energy + missing) / (geometry.spectral() ? pixels * pixels : pixels),
        lost,
        Math.max(diagnostics.damaged() - lost, 0),
        fitted || calibration != null ? used.degrees() : List.of(),
        null,
        diagnostics.unchecked(),
        calibration == null ? null : FittedInstrument.of(calibration, geometry.shape()),
        fringes.maps(),
        null);
  }

  /** The pixels that were set to zero although they may have had light. */
  private long unsolved() {
    return lost - diagnostics.masked();
  }

  static @Nullable String joined(List<String> reasons) {
    return reasons.isEmpty() ? null : String.join(". Also, ", reasons);
  }

  private double psiNmse() {
    double error =
        solved.error() + (holdsAnchor() ? PsiSolver.anchorVariance(geometry, estimate) : 0);
    return bounded(
        error - (energy > 0 ? Math.min(solved.turning() / energy, solved.tangential()) : 0));
  }

  /** Amplitudes err as they do in one block, or half as much where two blocks measure each. */
  private double phiNmse() {
    double radial = solved.radial() / (model.assumed() == null ? 1 : 2);
    return bounded(radial + chain.phaseVariance() * energy);
  }

  /** Errors are linearised, but the NMSE of random phases is 2, and no more. */
  private double bounded(double error) {
    return error <= 0 ? 0 : -2 * Math.expm1(-error / energy / 2);
  }

  private List<String> reasons(double nmse) {
    List<String> reasons = new ArrayList<>();
    if (diagnostics.fault() != null) {
      reasons.add(diagnostics.fault());
    } else if (chain.pieces() <= 1 && nmse > AVOIDABLE && weakAnchor()) {
      reasons.add(weakAnchorReason(nmse));
    } else if (chain.pieces() <= 1 && nmse > NOISY) {
      reasons.add(
          String.format(Locale.ROOT, "the noise is too strong: the predicted NMSE is %.2g; ", nmse)
              + (phi
                  ? "phi adds up the errors along its chain, so use more light, or psi"
                  : "use more light"));
    }
    if (chain.pieces() > 1) {
      reasons.add(brokenChainReason());
    }
    if (unsolved() > 0) {
      reasons.add(unsolvedReason(unsolved()));
    }
    return reasons;
  }

  static String unsolvedReason(long pixels) {
    return pixels
        + (pixels == 1 ? " pixel" : " pixels")
        + " lost too many values to be solved, and "
        + (pixels == 1 ? "was" : "were")
        + " set to zero; values are lost where they are saturated, masked or missing";
  }

  private String weakAnchorReason(double nmse) {
    String remedy =
        switch (geometry.setup().optics()) {
          case FOURIER, BENCH -> "raise the anchor gain (see `advise`)";
          case DIRECT -> "choose a brighter pixel as the anchor";
          case REFERENCE -> "use a stronger reference beam";
        };
    return String.format(
        Locale.ROOT,
        "the anchor is too weak for the noise: it has %.2g of the entries' mean intensity, and the"
            + " predicted NMSE is %.2g; %s",
        anchorIntensity() / meanEntryIntensity(),
        nmse,
        remedy);
  }

  private String brokenChainReason() {
    boolean ringLeftOpen = geometry.spectral() && model.assumed() == null;
    return "the chain is broken into "
        + chain.pieces()
        + " pieces whose phases are unrelated, by"
        + " entries that are lost, zero or below the noise; "
        + (ringLeftOpen ? "use `estimator ml`, which closes the ring, or psi" : "use psi");
  }

  private double anchorAmplitude() {
    if (phi) {
      return chain.firstAmplitude();
    }
    return model.unknowns() == Unknowns.ENTRY ? model.anchor() : Double.NaN;
  }

  private boolean weakAnchor() {
    return model.unknowns() == Unknowns.ENTRY && anchorIntensity() < WEAK * meanEntryIntensity();
  }

  private boolean holdsAnchor() {
    return !phi && geometry.setup().optics() == Optics.DIRECT;
  }

  private double anchorIntensity() {
    return model.anchorIntensity();
  }

  private double meanEntryIntensity() {
    return solved.energy() / (double) Math.max(geometry.blocks() - lost, 1);
  }
}
