package org.punctum.job.ingest;

import java.util.Locale;

/** The order in which the frames of several signals were recorded. */
public enum FrameOrder {
  /** All masks of one signal, then the next signal. */
  MASK_FASTEST,
  /** All signals through one mask, then the next mask. */
  MASK_SLOWEST;

  /** Returns the name as the command line spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns where the recording has the frame that is {@code index} in mask-fastest order. */
  long position(long index, int masks, long signals) {
    return this == MASK_FASTEST ? index : index % masks * signals + index / masks;
  }

  /** Undoes {@link #position}. */
  long index(long position, int masks, long signals) {
    return this == MASK_FASTEST ? position : position % signals * masks + position / signals;
  }
}
