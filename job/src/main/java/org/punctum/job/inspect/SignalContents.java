package org.punctum.job.inspect;

import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.IntensityFile;
import org.punctum.datasets.intensity.IntensityRows;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalSegment;

/** What the rows of one signal hold, in an intensity table or a table of complex signals. */
final class SignalContents implements Serializable {
  private static final long serialVersionUID = 1L;

  final String id;
  final ValueRange range = new ValueRange();
  final SortedSet<Long> masks = new TreeSet<>();
  @Nullable Shape shape;
  @Nullable String problem;

  private SignalContents(String id) {
    this.id = id;
  }

  static Collection<SignalContents> ofIntensities(
      Configuration conf, TableFile path, TableLayout layout) {
    Map<String, SignalContents> tallies = new LinkedHashMap<>();
    Samples buffer = Precision.DOUBLE.allocate(1 << 14);
    try (IntensityFile file = IntensityFile.open(conf, path, layout)) {
      for (int group = 0; group < file.rowGroups(); group++) {
        try (IntensityRows rows = file.rows(group)) {
          for (long row = 0; row < file.rowCount(group); row++) {
            tallies.computeIfAbsent(rows.id(row), SignalContents::new).add(rows, row, buffer);
          }
        }
      }
    }
    return tallies.values();
  }

  static Collection<SignalContents> ofSignals(Configuration conf, TableFile file) {
    Map<String, SignalContents> tallies = new LinkedHashMap<>();
    try (SignalReader reader = SignalReader.open(conf, file)) {
      while (reader.nextRow()) {
        tallies.computeIfAbsent(reader.signalId(), SignalContents::new).add(reader);
      }
    }
    return tallies.values();
  }

  SignalContents merge(SignalContents other) {
    range.merge(other.range);
    masks.addAll(other.masks);
    setShape(other.shape);
    problem = problem != null ? problem : other.problem;
    return this;
  }

  /** Returns the stated shape, or else that of a line with all the values of a mask. */
  long[] sides() {
    return shape != null
        ? new long[] {shape.height(), shape.width()}
        : new long[] {range.count() / frames()};
  }

  /** Returns why the rows make no whole signal, if the signal alone shows that. */
  Optional<String> fault() {
    long expected = Box.volume(sides()) * frames();
    return Optional.ofNullable(problem)
        .or(
            () ->
                Optional.of("values are missing or repeated")
                    .filter(fault -> range.count() != expected));
  }

  private int frames() {
    return Math.max(1, masks.size());
  }

  private void add(IntensityRows rows, long row, Samples buffer) {
    try {
      long mask = rows.mask(row);
      if (mask < 0 || mask > MaskSet.MAX_COUNT) {
        throw new Rejection("a mask number is out of range");
      }
      masks.add(mask);
      rows.offset(row);
      setShape(rows.shape(row));
    } catch (Rejection e) {
      problem = e.getMessage();
    }
    FrameAssembler.Source values = rows.values(row);
    for (int count; (count = values.read(buffer, 0, buffer.length())) > 0; ) {
      for (int i = 0; i < count; i++) {
        range.add(buffer.get(i));
      }
    }
  }

  private void add(SignalReader row) {
    setShape(row.shape());
    for (SignalSegment segment = row.nextSegment(); segment != null; segment = row.nextSegment()) {
      for (int i = 0; i < segment.values().length(); i++) {
        range.add(Math.hypot(segment.values().re().get(i), segment.values().im().get(i)));
      }
    }
  }

  private void setShape(@Nullable Shape stated) {
    if (shape == null) {
      shape = stated;
    } else if (stated != null && !stated.equals(shape)) {
      problem = "rows disagree on the shape";
    }
  }
}
