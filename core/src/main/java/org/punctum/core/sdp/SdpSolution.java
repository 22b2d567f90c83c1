package org.punctum.core.sdp;

import org.punctum.core.optics.Complex;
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

  /** From the principal vector and the trace of X/unit. The vector is scaled in place. */
  static SdpSolution of(
      ComplexSamples signal,
      double trace,
      double unit,
      InteriorPoint.Result result,
      double primalResidual,
      double dualResidual) {
    double eigenvalue = 0;
    for (int i = 0; i < signal.length(); i++) {
      Complex entry = Complex.at(signal, i);
      eigenvalue += entry.squaredModulus();
      signal.set(i, entry.re() * Math.sqrt(unit), entry.im() * Math.sqrt(unit));
    }
    double distance = Math.max(0, 1 - eigenvalue / trace);
    return new SdpSolution(
        signal,
        new SdpReport(
            result.iterations(),
            trace * unit,
            primalResidual,
            dualResidual,
            result.gap(),
            distance));
  }
}
