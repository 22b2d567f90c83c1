package org.punctum.job.export;

import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Shape;
import org.punctum.core.unwrap.Unwrapper;

/**
 * Work that holds a whole signal in one task, as unwrapping does.
 *
 * @param name such as "Unwrapping the signal a"
 */
public record WholeSignalWork(String name, Shape shape, long bytes) {
  /** Refuses the work if a task with so much memory cannot do it. */
  public void requireRoom(long taskMemory, String otherRemedy) {
    long memory = usable(taskMemory);
    if (bytes > memory || shape.pixels() > Unwrapper.MAX_PIXELS) {
      String remedy =
          shape.pixels() > Unwrapper.MAX_PIXELS
              ? "The limit is 10^9 pixels, so"
              : "Raise PUNCTUM_MEMORY (on a cluster, spark.executor.memory), or";
      throw new PunctumException(
          "%s (%s) takes %s MiB in one task, which has %s MiB. %s %s."
              .formatted(name, shape, bytes >> 20, memory >> 20, remedy, otherRemedy));
    }
  }

  /** Returns how many tasks can do such work at once in so much memory. */
  public long timesIn(long memory) {
    return usable(memory) / bytes;
  }

  /** Large arrays live in the old generation. */
  private static long usable(long memory) {
    return memory * 2 / 3;
  }
}
