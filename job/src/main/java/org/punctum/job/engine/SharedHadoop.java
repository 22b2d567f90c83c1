package org.punctum.job.engine;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** The driver's Hadoop settings, sent once to each executor. Tasks must not change them. */
public final class SharedHadoop implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Broadcast<Settings> broadcast;

  SharedHadoop(JavaSparkContext context, Configuration hadoop) {
    broadcast = context.broadcast(new Settings(hadoop));
  }

  public Configuration get() {
    return broadcast.value().configuration();
  }

  /** Hadoop's own serialization gzips the origin of each of its thousand settings. */
  @DefaultSerializer(JavaSerializer.class)
  private static final class Settings implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, String> values = new HashMap<>();
    private transient @Nullable Configuration configuration;

    Settings(Configuration hadoop) {
      hadoop.forEach(setting -> values.put(setting.getKey(), setting.getValue()));
      configuration = hadoop;
    }

    synchronized Configuration configuration() {
      if (configuration == null) {
        configuration = new Configuration(false);
        values.forEach(configuration::set);
      }
      return configuration;
    }
  }
}
