package org.punctum.core.solve;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
 * @param phaseSteps the estimated steps in degrees, where they were unknown; otherwise empty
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
    @Nullable SdpReport sdp)
    implements Serializable {
  public Quality {
    phaseSteps = List.copyOf(phaseSteps);
  }

  public static Quality rejected(String reason) {
    double unknown = Double.NaN;
    return new Quality(
        Status.REJECTED, reason, unknown, unknown, unknown, unknown, 0, 0, List.of(), null);
  }
}
