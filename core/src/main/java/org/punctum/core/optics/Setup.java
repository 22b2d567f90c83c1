package org.punctum.core.optics;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;

/**
 * How the frames were taken.
 *
 * @param anchor the row-major index of the entry that Ψ pairs with all others
 * @param centered whether the zero frequency is in the middle of each frame, as after fftshift
 * @param referenceIntensity |r|² of the anchor or reference beam at the detector, if it is known
 * @param twoRamps whether Φ's masks are used twice: with the ramp along the row index, and then
 *     along the column index
 * @param bench present for {@link Optics#BENCH}
 */
public record Setup(
    Ensemble ensemble,
    Optics optics,
    long anchor,
    boolean centered,
    MaskSet masks,
    @Nullable Double referenceIntensity,
    boolean twoRamps,
    @Nullable Bench bench)
    implements Serializable {
  public Setup {
    boolean phi = ensemble == Ensemble.PHI;
    if ((bench != null) != (optics == Optics.BENCH)) {
      throw new IllegalArgumentException("only the bench optics has a bench");
    }
    if (bench != null) {
      refuse(phi, "`optics bench` has an anchor, so leave `ensemble phi` out.");
      refuse(
          masks.count() == 0,
          "`optics bench` needs its `phase-steps` in degrees, not 'auto'. To fit them, add `self-calibrate`.");
      refuse(anchor != 0, "`optics bench` takes `anchor-disc`, so leave `anchor` out.");
      refuse(
          referenceIntensity != null,
          "`optics bench` fits the anchor's light, so leave `reference-intensity` out.");
    }
    refuse(
        twoRamps && !(phi && optics == Optics.FOURIER),
        "`masks " + 2 * masks.count() + "` needs `ensemble phi` with `optics fourier`.");
    refuse(anchor < 0, "`anchor` is an index from 0, so it cannot be " + anchor + ".");
    refuse(
        phi && optics == Optics.REFERENCE,
        "`ensemble phi` has no reference beam. Use `optics fourier` or direct.");
    refuse(
        anchor != 0 && (phi || optics == Optics.REFERENCE),
        "`anchor` applies only to `ensemble psi` with `optics fourier` or direct. Leave it out.");
    refuse(
        centered && optics != Optics.FOURIER && bench == null,
        "`centered` places the zero frequency, so it needs `optics fourier`.");
    refuse(
        phi && masks.stepped(),
        "`phase-steps` do not measure the amplitudes that `ensemble phi` needs. Use psi.");
    refuse(
        phi && referenceIntensity != null,
        "`ensemble phi` has no reference, so `reference-intensity` does not apply.");
    refuse(
        referenceIntensity != null
            && !(referenceIntensity > 0 && Double.isFinite(referenceIntensity)),
        "`reference-intensity` must be a positive number, not " + referenceIntensity + ".");
    refuse(
        masks.stepped() && optics == Optics.DIRECT && referenceIntensity == null,
        "`phase-steps` do not measure the anchor that `optics direct` needs. Use `optics`"
            + " reference for fringes and interferograms, or give `reference-intensity`.");
  }

  /** A setup with ideal optics. */
  public Setup(
      Ensemble ensemble,
      Optics optics,
      long anchor,
      boolean centered,
      MaskSet masks,
      @Nullable Double referenceIntensity) {
    this(ensemble, optics, anchor, centered, masks, referenceIntensity, false, null);
  }

  /** The paper's masks, with the anchor at 0 and frames that are not centered. */
  public static Setup of(Ensemble ensemble, Optics optics) {
    return new Setup(ensemble, optics, 0, false, MaskSet.paper(), null);
  }

  /** Whether the frames are images of fringes: phase steps of a reference beam, with no lens. */
  public boolean fringes() {
    return optics == Optics.REFERENCE && masks.stepped();
  }

  /** The number of frames of a signal, or 0 if the data may hold any number. */
  public int frames() {
    return masks.count() * (twoRamps ? 2 : 1) * (bench == null ? 1 : bench.bracket().size());
  }

  public Setup withMasks(MaskSet other) {
    return new Setup(
        ensemble, optics, anchor, centered, other, referenceIntensity, twoRamps, bench);
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new UsageException(message);
    }
  }
}
