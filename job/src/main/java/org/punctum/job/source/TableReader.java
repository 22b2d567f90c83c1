package org.punctum.job.source;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.IntensityFile;
import org.punctum.datasets.intensity.IntensityRows;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.SignalKeys;

/**
 * Reads an intensity table. It keeps the last row groups open, so that it can go on where it
 * stopped.
 */
final class TableReader implements FrameReader {
  private final Configuration hadoop;
  private final TableIndex table;
  private final long budget;
  private final Map<Integer, IntensityFile> files = new HashMap<>();
  private final Map<Integer, IntensityRows> leastRecentFirst = new LinkedHashMap<>(32, 0.75f, true);

  TableReader(Configuration hadoop, TableIndex table, long budget) {
    this.hadoop = hadoop;
    this.table = table;
    this.budget = budget;
  }

  @Override
  public Collection<SignalKeys> keys(RowSpan span) {
    List<String> carried = List.copyOf(table.schema().carried().keySet());
    IntensityRows rows = rows(span.group());
    Map<String, SignalKeys> found = new HashMap<>();
    for (long row = span.first(); row < span.end(); row++) {
      found
          .computeIfAbsent(rows.id(row), id -> new SignalKeys(id))
          .add(rows, span.group(), row, carried);
    }
    return found.values();
  }

  @Override
  public Segments segments(RowSpan span) {
    return new RowSegments(rows(span.group()), span);
  }

  /** Also verifies the checksums of half-read pages. */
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

  private IntensityRows rows(int number) {
    IntensityRows rows = leastRecentFirst.get(number);
    if (rows == null) {
      FrameIndex.RowGroup group = table.groups().get(number);
      makeRoom(group.file());
      rows =
          files
              .computeIfAbsent(
                  group.file(),
                  file -> IntensityFile.open(hadoop, table.files().get(file), table.layout()))
              .rows(group.index());
      leastRecentFirst.put(number, rows);
    }
    return rows;
  }

  private void makeRoom(int nextFile) {
    while (leastRecentFirst.size() >= MOST_OPEN || bufferedBytes() > budget) {
      Map.Entry<Integer, IntensityRows> oldest = leastRecentFirst.entrySet().iterator().next();
      leastRecentFirst.remove(oldest.getKey());
      oldest.getValue().close();
    }
    for (int file : List.copyOf(files.keySet())) {
      if (file != nextFile
          && leastRecentFirst.keySet().stream()
              .noneMatch(group -> table.groups().get(group).file() == file)) {
        files.remove(file).close();
      }
    }
  }

  private long bufferedBytes() {
    return leastRecentFirst.values().stream().mapToLong(IntensityRows::bufferedBytes).sum();
  }

  /** Each row of a table is one segment. */
  private static final class RowSegments implements Segments {
    private final IntensityRows rows;
    private final long end;
    private long row;
    private FrameAssembler.@Nullable Source values;

    RowSegments(IntensityRows rows, RowSpan span) {
      this.rows = rows;
      row = span.first() - 1;
      end = span.end();
    }

    @Override
    public boolean next() {
      values = null;
      return ++row < end;
    }

    @Override
    public long row() {
      return row;
    }

    @Override
    public boolean endsRow() {
      return true;
    }

    @Override
    public String signalId() {
      return rows.id(row);
    }

    @Override
    public int mask() {
      return (int) rows.mask(row);
    }

    @Override
    public long offset() {
      return rows.offset(row);
    }

    @Override
    public int read(Samples into, int at, int max) {
      if (values == null) {
        values = rows.values(row);
      }
      return values.read(into, at, max);
    }
  }
}
