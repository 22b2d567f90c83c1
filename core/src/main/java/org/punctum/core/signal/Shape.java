package org.punctum.core.signal;

import java.io.Serializable;
import org.punctum.core.contract.Rejection;

/** The size of a signal, stored row-major. A one-dimensional signal has height 1. */
public record Shape(long height, long width) implements Serializable {
  /** The most pixels a signal may have, 2^40. */
  public static final long MAX_PIXELS = 1L << 40;

  public Shape {
    if (height < 1 || width < 1) {
      throw new Rejection(
          "the shape " + height + "x" + width + " is impossible: both sides must be at least 1");
    }
    if (height > MAX_PIXELS / width) {
      throw new Rejection(
          "the shape " + height + "x" + width + " is past the limit of 2^40 pixels a signal");
    }
  }

  public static Shape line(long length) {
    return new Shape(1, length);
  }

  public long pixels() {
    return height * width;
  }

  @Override
  public String toString() {
    return height + "x" + width;
  }
}
