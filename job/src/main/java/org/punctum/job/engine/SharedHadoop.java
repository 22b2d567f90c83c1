package org.punctum.job.engine;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The driver's Hadoop settings, sent once to each executor. Tasks must not change them. */
public final class SharedHadoop implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Shared<Settings> settings;

  SharedHadoop(Engine engine, Configuration hadoop) {
    settings = engine.share(new Settings(hadoop));
  }

  public Configuration get() {
    return settings.get().configuration();
  }

  /**
   * Sends plain pairs, because Hadoop's own serialization gzips the origin of each of its thousand
   * settings.
   */
  private static final class Settings implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, String> values = new HashMap<>();
    private transient @Nullable Configuration configuration;

    Settings(Configuration hadoop) {
      configuration = hadoop;
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
      configuration().forEach(setting -> values.put(setting.getKey(), setting.getValue()));
      out.defaultWriteObject();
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
