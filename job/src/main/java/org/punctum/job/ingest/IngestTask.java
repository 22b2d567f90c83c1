package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.FloatScan;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.ParquetSink;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.IntensityWriter;
import org.punctum.job.source.FrameReader;

/**
 * Copies some frames into an intensity table. It reads them as a reconstruction does, and solves
 * nothing.
 */
final class IngestTask {
  /**
   * What a task wrote.
   *
   * @param spans the frames that it was given
   * @param corruptFiles what is wrong with each input that was skipped; any makes the files useless
   */
  record Output(
      List<RowSpan> spans,
      List<StagedFile> files,
      long lostValues,
      Map<String, String> corruptFiles)
      implements Serializable {}

  private final Configuration conf;
  private final DetectorIndex index;
  private final Staging staging;
  private final boolean skipCorrupt;
  private final Map<Precision, IntensityWriter> writers = new EnumMap<>(Precision.class);
  private final List<StagedFile> files = new ArrayList<>();
  private final Map<String, String> corruptFiles = new HashMap<>();
  private final FloatScan scan = new FloatScan(FrameStack.STRIP);
  private long lostValues;

  IngestTask(Configuration conf, DetectorIndex index, Staging staging, boolean skipCorrupt) {
    this.conf = conf;
    this.index = index;
    this.staging = staging;
    this.skipCorrupt = skipCorrupt;
  }

  Output run(List<RowSpan> spans) {
    try (DetectorReader reader = index.open(conf, 0)) {
      for (RowSpan span : spans) {
        try {
          copy(index.stacks().get(span.group()).stack(), reader.segments(span));
        } catch (UnreadableFile fault) {
          if (!skipCorrupt) {
            throw fault;
          }
          corruptFiles.put(fault.path(), fault.getMessage());
        }
      }
      return new Output(spans, files, lostValues, corruptFiles);
    } finally {
      writers.values().forEach(IntensityWriter::close);
    }
  }

  private void copy(StackHeader stack, FrameReader.Segments segment) {
    IntensityWriter writer = writers.computeIfAbsent(stack.precision(), this::newWriter);
    Samples strip =
        stack.precision().allocate((int) Math.min(FrameStack.STRIP, stack.kept().pixels()));
    Consumer<ParquetSink.ListAppender> values =
        row -> {
          for (int count; (count = segment.read(strip, 0, strip.length())) > 0; ) {
            lostValues += scan.countNan(strip, count);
            row.append(strip, 0, count);
          }
        };
    while (segment.next()) {
      if (corruptFiles.isEmpty()) {
        writer.writeRow(segment.signalId(), segment.mask(), stack.kept(), segment.offset(), values);
      } else {
        // The task will be done again. It reads on to find any other corrupt file, so that once is
        // enough.
        values.accept((samples, from, count) -> {});
      }
    }
  }

  private IntensityWriter newWriter(Precision precision) {
    StagedFile file = staging.newFile(Table.PLAIN);
    files.add(file);
    return new IntensityWriter(conf, staging.path(file), ColumnType.STRING, precision);
  }
}
