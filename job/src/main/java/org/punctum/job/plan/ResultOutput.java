package org.punctum.job.plan;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.store.Staging;
import org.punctum.job.engine.SharedHadoop;

/** Where, and with which columns, tasks write their part of a result. */
record ResultOutput(SharedHadoop hadoop, Staging staging, IntensitySchema schema, boolean variance)
    implements Serializable {

  /** What a task does with its partition. */
  interface Task<T> extends BiConsumer<Iterator<T>, ResultPart>, Serializable {}

  /** Runs a task for each partition. Spark returns the files of one attempt for each. */
  <T> Written write(JavaRDD<T> partitions, Task<T> task) {
    return Written.sum(
        partitions
            .mapPartitions(
                records -> {
                  ResultPart part = new ResultPart(this);
                  try (part) {
                    task.accept(records, part);
                  }
                  return List.of(part.written()).iterator();
                })
            .collect());
  }

  /** Writes a signals file without rows, so that the table opens even if all were rejected. */
  Written writeNoSignals() {
    ResultPart part = new ResultPart(this);
    try (part) {
      part.signals();
    }
    return part.written();
  }
}
