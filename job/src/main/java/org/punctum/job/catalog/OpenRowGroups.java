package org.punctum.job.catalog;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.punctum.datasets.intensity.IntensityFile;
import org.punctum.datasets.intensity.IntensityRows;

/** The row groups that a task read last, kept open so that it can go on where it stopped. */
public final class OpenRowGroups implements AutoCloseable {
  public static final int MOST_OPEN = 16;

  private final Configuration hadoop;
  private final TableIndex table;
  private final long budget;
  private final Map<Integer, IntensityFile> files = new HashMap<>();
  private final Map<Integer, IntensityRows> leastRecentFirst = new LinkedHashMap<>(32, 0.75f, true);

  OpenRowGroups(Configuration hadoop, TableIndex table, long budget) {
    this.hadoop = hadoop;
    this.table = table;
    this.budget = budget;
  }

  /** Returns the rows of a group, which stay valid until another group is asked for. */
  public IntensityRows rows(int number) {
    IntensityRows rows = leastRecentFirst.get(number);
    if (rows == null) {
      RowGroup group = table.group(number);
      makeRoom(group.file());
      rows =
          files
              .computeIfAbsent(
                  group.file(), file -> IntensityFile.open(hadoop, table.files().get(file)))
              .rows(group.index());
      leastRecentFirst.put(number, rows);
    }
    return rows;
  }

  /** Also verifies the checksums of half-read pages, so it must precede any use of the output. */
  @Override
  public void close() {
    List<IntensityRows> open = List.copyOf(leastRecentFirst.values());
    leastRecentFirst.clear();
    try {
      open.forEach(IntensityRows::close);
    } finally {
      files.values().forEach(IntensityFile::close);
      files.clear();
    }
  }

  private void makeRoom(int nextFile) {
    while (leastRecentFirst.size() >= MOST_OPEN || bufferedBytes() > budget) {
      Map.Entry<Integer, IntensityRows> oldest = leastRecentFirst.entrySet().iterator().next();
      leastRecentFirst.remove(oldest.getKey());
      oldest.getValue().close();
    }
    for (int file : List.copyOf(files.keySet())) {
      if (file != nextFile
          && leastRecentFirst.keySet().stream().noneMatch(g -> table.group(g).file() == file)) {
        files.remove(file).close();
      }
    }
  }

  private long bufferedBytes() {
    return leastRecentFirst.values().stream().mapToLong(IntensityRows::bufferedBytes).sum();
  }
}
