package org.punctum.job.plan;

import java.io.Serializable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.Estimator;

/**
 * How the work is to be divided. No result depends on it, beyond rounding.
 *
 * @param tilePixels the blocks of a tile, where the task's memory allows so many
 */
public record PlanOptions(PlanChoice choice, long tilePixels) implements Serializable {
  public static final long DEFAULT_TILE_PIXELS = 1 << 18;
  public static final PlanOptions AUTO = new PlanOptions(PlanChoice.AUTO, DEFAULT_TILE_PIXELS);

  public PlanOptions {
    if (tilePixels < 1) {
      throw new UsageException("--tile-pixels must be at least 1, not " + tilePixels + ".");
    }
  }

  /** Refuses an estimator that cannot follow this choice. */
  public PlanOptions checkedFor(Estimator estimator) {
    if (choice == PlanChoice.TILED && estimator == Estimator.SDP) {
      throw new UsageException(
          "--estimator sdp solves a signal as one program, so it cannot use --plan tiled.");
    }
    return this;
  }
}
