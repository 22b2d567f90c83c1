package org.punctum.job.engine;

import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** The driver's Hadoop settings, sent once to each executor. Tasks must not change them. */
public record SharedHadoop(Broadcast<SerializableConfiguration> broadcast) implements Serializable {
  static SharedHadoop of(JavaSparkContext context, Configuration hadoop) {
    return new SharedHadoop(context.broadcast(new SerializableConfiguration(hadoop)));
  }

  public Configuration get() {
    return broadcast.value().value();
  }
}
