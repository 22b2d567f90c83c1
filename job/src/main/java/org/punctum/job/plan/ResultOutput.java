package org.punctum.job.plan;

import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.SharedHadoop;

/** Where, and with which columns, tasks write their parts of a result. */
record ResultOutput(
    SharedHadoop hadoop, Plan.Target target, IntensitySchema schema, boolean variance, boolean mean)
    implements Serializable {

  /** What a task does with its partition. */
  interface Task<T> extends BiConsumer<Iterator<T>, ResultPart>, Serializable {}

  /** Runs a task for each partition. Spark returns the files of one attempt for each. */
  <T> Written write(Partitioned<T> partitions, Task<T> task) {
    return Written.sum(
        partitions.mapPartitions(records -> List.of(run(task, records)).iterator()).collect());
  }

  /** Writes a signals file without rows, so that the table opens even if all were rejected. */
  Written writeNoSignals() {
    return run((none, part) -> part.signals(), Collections.emptyIterator());
  }

  private <T> Written run(Task<T> task, Iterator<T> records) {
    ResultPart part = new ResultPart(this);
    try (part) {
      task.accept(records, part);
    } catch (UnreadableFile fault) {
      // The other tasks go on, so that one attempt finds the corrupt files of all of them.
      if (target.skipCorrupt() && fault.isCorrupt()) {
        return Written.failed(fault);
      }
      throw fault;
    }
    return part.written();
  }
}
