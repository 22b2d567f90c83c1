package org.punctum.job.engine;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Objects;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A value that tasks read and do not change. It is broadcast when the first task that uses it is
 * sent to Spark, so work that stays on the driver needs no Spark for it.
 */
public final class Shared<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable Engine engine;
  private final transient @Nullable T onDriver;
  private @Nullable Broadcast<JavaSerialized<T>> broadcast;

  Shared(Engine engine, T value) {
    this.engine = engine;
    onDriver = value;
  }

  public T get() {
    return onDriver != null ? onDriver : Objects.requireNonNull(broadcast).value().value();
  }

  private synchronized void writeObject(ObjectOutputStream out) throws IOException {
    if (broadcast == null) {
      broadcast = Objects.requireNonNull(engine).context().broadcast(new JavaSerialized<>(get()));
    }
    out.defaultWriteObject();
  }
}
