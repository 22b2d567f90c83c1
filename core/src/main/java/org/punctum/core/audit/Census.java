package org.punctum.core.audit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.punctum.core.signal.Precision;

/** The sums and the witnesses of some consecutive blocks. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  final Precision precision;

  /** The sum of each mask's values, over the blocks that lost none. */
  final double[] sums;

  final long complete;
  final long damaged;

  /** The planned witnesses, in the order of their blocks. */
  final List<Witness> planned;

  final List<Witness> brightest;

  Census(
      Precision precision,
      double[] sums,
      long complete,
      long damaged,
      List<Witness> planned,
      List<Witness> brightest) {
    this.precision = precision;
    this.sums = sums;
    this.complete = complete;
    this.damaged = damaged;
    this.planned = planned;
    this.brightest = brightest;
  }

  /** The census of a whole signal from those of its tiles, in order. */
  public static Census join(WitnessPlan plan, List<Census> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    double[] sums = new double[parts.get(0).sums.length];
    long complete = 0;
    long damaged = 0;
    Precision precision = Precision.DOUBLE;
    List<Witness> planned = new ArrayList<>();
    Brightest brightest = new Brightest(plan.bright());
    for (Census part : parts) {
      for (int m = 0; m < sums.length; m++) {
        sums[m] += part.sums[m];
      }
      complete += part.complete;
      damaged += part.damaged;
      precision = part.precision == Precision.FLOAT ? Precision.FLOAT : precision;
      planned.addAll(part.planned);
      part.brightest.forEach(brightest::offer);
    }
    return new Census(precision, sums, complete, damaged, planned, brightest.toList());
  }

  public long blocks() {
    return complete + damaged;
  }

  /** The relative rounding error of one value. */
  public double rounding() {
    return precision.rounding();
  }
}
