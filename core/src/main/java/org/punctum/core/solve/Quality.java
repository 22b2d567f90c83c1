package org.punctum.core.solve;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.bench.FittedBench;
import org.punctum.core.diagnostics.Unchecked;
import org.punctum.core.fringe.FittedInstrument;
import org.punctum.core.fringe.FringeQuality;
import org.punctum.core.sdp.SdpReport;

/**
 * How far to trust one signal's result. A figure that the data cannot give is NaN.
 *
 * @param reason why the status is not {@link Status#OK}; otherwise null. It names settings as
 *     {@link Syntax} describes
 * @param anchorAmplitude |r| at the detector, so with the anchor gain; for Φ, the first entry's
 * @param noiseLevel the root-mean-square noise of one intensity, in the frames' units
 * @param predictedNmse the expected squared error after the best global phase, over the energy
 * @param pixelVariance the expected squared error of a pixel of the result, on average
 * @param lostPixels entries that could not be solved and were set to zero
 * @param repairedPixels blocks that lost a value and were solved from the rest
 * @param phaseSteps the estimated steps in degrees, where they were unknown or fitted; otherwise
 *     empty
 * @param unchecked what the frames gave no means to check
 * @param instrument what was fitted beside the steps, if the signal was calibrated
 * @param fringes the modulation and the residual, if the frames are images of fringes
 * @param bench what the frames showed of a bench, if they come from one
 */
public record Quality(
    Status status,
    @Nullable String reason,
    double anchorAmplitude,
    double noiseLevel,
    double predictedNmse,
    double pixelVariance,
    long lostPixels,
    long repairedPixels,
    List<Double> phaseSteps,
    @Nullable SdpReport sdp,
    List<Unchecked> unchecked,
    @Nullable FittedInstrument instrument,
    @Nullable FringeQuality fringes,
    @Nullable FittedBench bench)
    implements Serializable {
  public Quality {
    phaseSteps = List.copyOf(phaseSteps);
    unchecked = List.copyOf(unchecked);
  }

  /** The quality of a signal that passed every check that applies, and has no fringes. */
  public Quality(
      Status status,
      @Nullable String reason,
      double anchorAmplitude,
      double noiseLevel,
      double predictedNmse,
      double pixelVariance,
      long lostPixels,
      long repairedPixels,
      List<Double> phaseSteps,
      @Nullable SdpReport sdp) {
    this(
        status,
        reason,
        anchorAmplitude,
        noiseLevel,
        predictedNmse,
        pixelVariance,
        lostPixels,
        repairedPixels,
        phaseSteps,
        sdp,
        List.of(),
        null,
        null,
        null);
  }

  public static Quality rejected(String reason) {
    double unknown = Double.NaN;
    return new Quality(
        Status.REJECTED, reason, unknown, unknown, unknown, unknown, 0, 0, List.of(), null);
  }
}
