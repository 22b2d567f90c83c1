package org.punctum.core.sdp;

import java.util.Arrays;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/**
 * The paper's estimate from a solution X.
 *
 * @param signal √λ·u for the top eigenpair of X, in doubles, with a real first entry
 */
public record SdpSolution(ComplexSamples signal, SdpReport report) {
  static SdpSolution zero(int length) {
    return new SdpSolution(ComplexSamples.allocate(Precision.DOUBLE, length), SdpReport.ZERO);
  }

  /** From the real parts followed by the imaginary parts. */
  static SdpSolution of(double[] stacked, SdpReport report) {
    int length = stacked.length / 2;
    return new SdpSolution(
        ComplexSamples.of(
            Arrays.copyOf(stacked, length), Arrays.copyOfRange(stacked, length, 2 * length)),
        report);
  }
}
