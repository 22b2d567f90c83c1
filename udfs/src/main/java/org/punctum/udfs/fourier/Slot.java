package org.punctum.udfs.fourier;

import java.io.Serializable;
import org.punctum.core.signal.Shape;

/**
 * The room that a {@link DistributedFourier} has set aside for one signal.
 *
 * @param signal the caller's description, which travels with every parcel and should be small
 * @param start where the room begins on the line of all signals; no two signals share it
 */
public record Slot<K>(K signal, Shape shape, long start) implements Serializable {
  /** Returns the same room under another description. */
  public <T> Slot<T> with(T description) {
    return new Slot<>(description, shape, start);
  }
}
