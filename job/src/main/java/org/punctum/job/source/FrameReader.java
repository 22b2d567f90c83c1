package org.punctum.job.source;

import java.util.Collection;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.datasets.parquet.UnreadableFile;

/**
 * Reads a source's rows by their addresses, for one task. Reading forward is cheapest. A file that
 * is damaged throws an {@link UnreadableFile}.
 */
public interface FrameReader extends AutoCloseable {
  /** The most row groups in which a reader keeps its place. */
  int MOST_OPEN = 16;

  /** Returns the signals that have rows in a span. It reads no pixels where it can avoid that. */
  Collection<SignalKeys> keys(RowSpan span);

  /** Returns the values of a span's rows. The cursor is valid until this reader is used again. */
  Segments segments(RowSpan span);

  /** May still find a file damaged, so the values must not be published before this returns. */
  @Override
  void close();

  /**
   * A cursor over segments of consecutive values. A row is one or more segments, which come in the
   * order that is quickest to decode. A segment need not be read.
   */
  interface Segments extends FrameAssembler.Source {
    /** Moves to the next segment, and returns false if there is none. */
    boolean next();

    long row();

    /** Tells whether this is the last segment of its row. */
    boolean endsRow();

    String signalId();

    /** Returns the mask's number, as the source counts them. */
    int mask();

    /** Returns where in its frame the segment starts. */
    long offset();
  }
}
