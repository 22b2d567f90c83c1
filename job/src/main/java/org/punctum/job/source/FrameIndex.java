package org.punctum.job.source;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.job.engine.Splitter;

/**
 * The addresses of a source's frames. A source is seen as groups of rows, where a row holds all or
 * part of one frame. In a table the groups are Parquet's row groups. In detector files, each stack
 * is a group and each of its frames is a row. An index grows with the files, and not with the
 * signals.
 */
public interface FrameIndex extends Serializable {
  List<TableFile> files();

  /** A {@link RowSpan} refers to a group by its place in this list. */
  List<RowGroup> groups();

  IntensitySchema schema();

  /** Returns a number that changes whenever the values at these addresses may have changed. */
  long fingerprint(List<RowSpan> spans);

  /** Opens the source for one task, which may keep about {@code budget} bytes of it in memory. */
  FrameReader open(Configuration hadoop, long budget);

  /** Returns the indices of the files in which some spans lie. */
  default int[] filesOf(List<RowSpan> spans) {
    return spans.stream().mapToInt(span -> groups().get(span.group()).file()).distinct().toArray();
  }

  /** Returns the {@link FileKeys} of those files. */
  default String fileKeys(List<RowSpan> spans) {
    if (spans.size() == 1) {
      return FileKeys.of(files().get(groups().get(spans.get(0).group()).file()));
    }
    return IntStream.of(filesOf(spans))
        .mapToObj(file -> FileKeys.of(files().get(file)))
        .collect(Collectors.joining());
  }

  /**
   * Hashes a file's path, length and time with 64-bit FNV-1a. Results store it, so it must not
   * change.
   */
  static long fingerprint(TableFile file) {
    return fingerprint(file.path() + "\n" + file.length() + "\n" + file.modified() + "\n");
  }

  static long fingerprint(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return hash ^ (hash >>> 32);
  }

  /**
   * Rows that lie together in one file.
   *
   * @param file its place in {@link FrameIndex#files}
   * @param index its number within that file
   * @param step the rows that are decoded together. A reader can start only at a multiple of it
   */
  record RowGroup(int file, int index, long rows, long values, long step) implements Serializable {
    /** Estimates how many values so many of its rows hold. */
    public long valuesIn(long someRows) {
      return (long) Math.ceil((double) values * someRows / rows);
    }

    /** Describes the group to the {@link Splitter}, for work of some cost, or for none. */
    public Splitter.Extent extent(long cost) {
      return new Splitter.Extent(rows, cost == 0 ? 0 : Splitter.GROUP_COST + cost, step);
    }
  }
}
