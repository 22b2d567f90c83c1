package org.punctum.job.catalog;

import java.io.Serializable;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.TaskCompletionListener;
import org.punctum.job.engine.SharedHadoop;

/** All that a task needs to read a table's rows by address. */
public record TableHandle(Broadcast<TableIndex> shared, SharedHadoop hadoop)
    implements Serializable {
  public TableIndex inventory() {
    return shared.value();
  }

  /** Opens the table until the running task ends, holding about {@code budget} bytes of pages. */
  public OpenRowGroups open(long budget) {
    OpenRowGroups open = new OpenRowGroups(hadoop.get(), inventory(), budget);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> open.close());
    return open;
  }
}
