package org.punctum.core.audit;

import java.io.Serializable;
import java.util.Comparator;

/**
 * A block that is kept for the audit.
 *
 * @param values one for each mask, NaN where lost
 * @param brightness the magnitude of their sum, with lost values taken to be like the others
 */
record Witness(long block, double[] values, boolean complete, double brightness)
    implements Serializable {
  static final Comparator<Witness> DIMMEST_FIRST =
      (a, b) ->
          a.brightness == b.brightness
              ? Long.compare(b.block, a.block)
              : Double.compare(a.brightness, b.brightness);

  static Witness of(long block, double[] values) {
    double sum = 0;
    int present = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sum += value;
        present++;
      }
    }
    boolean complete = present == values.length;
    double total = complete ? sum : sum * values.length / Math.max(present, 1);
    return new Witness(block, values, complete, Math.abs(total));
  }
}
