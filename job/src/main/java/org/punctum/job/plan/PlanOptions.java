package org.punctum.job.plan;

import java.io.Serializable;
import org.punctum.core.contract.UsageException;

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

  /** The values of {@code --plan}. */
  public enum PlanChoice {
    AUTO,
    WHOLE,
    TILED
  }
}
