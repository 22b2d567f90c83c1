package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CalibrationFrames;
import org.punctum.datasets.detector.correction.CorrectedFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.detector.correction.Corrector;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.ParquetSink.ListAppender;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.Columns;
import org.punctum.datasets.table.IntensityWriter;
import org.punctum.job.ingest.FrameMapping.Shot;

/** Reads, corrects and writes the frames of some pieces, one strip at a time. */
final class IngestTask {
  /**
   * The files that a task wrote, and how many of their values are lost.
   *
   * @param corruptFiles what is wrong with each input that was skipped; any makes the files useless
   */
  record Written(List<StagedFile> files, long lostValues, Map<String, String> corruptFiles)
      implements Serializable {}

  private record Sink(IntensityWriter writer, Corrector corrector) {}

  private final Configuration conf;
  private final Staging staging;
  private final Corrections corrections;
  private final CalibrationFrames calibration;
  private final boolean skipCorrupt;
  private final Map<Precision, Sink> sinks = new EnumMap<>(Precision.class);
  private final List<StagedFile> files = new ArrayList<>();
  private final Map<String, String> corruptFiles = new HashMap<>();
  private long lostValues;

  IngestTask(
      Configuration conf,
      Staging staging,
      Corrections corrections,
      CalibrationFrames calibration,
      boolean skipCorrupt) {
    this.conf = conf;
    this.staging = staging;
    this.corrections = corrections;
    this.calibration = calibration;
    this.skipCorrupt = skipCorrupt;
  }

  Written run(List<MappedStack> pieces) {
    try {
      pieces.forEach(this::ingestOrSkip);
      return new Written(files, lostValues, corruptFiles);
    } finally {
      sinks.values().forEach(sink -> sink.writer().close());
    }
  }

  private void ingestOrSkip(MappedStack piece) {
    // This reads the calibration, whose faults are not the piece's and are never skipped.
    Sink sink = sinks.computeIfAbsent(piece.stack().precision(), this::open);
    try {
      ingest(piece, sink);
    } catch (PunctumException e) {
      if (!skipCorrupt || !FileFault.isCorruption(e)) {
        throw e;
      }
      corruptFiles.put(piece.stack().path(), e.getMessage());
    }
  }

  private void ingest(MappedStack piece, Sink sink) {
    List<Shot> shots =
        LongStream.range(piece.from(), piece.to()).mapToObj(piece.shots()::get).toList();
    ArrayName name = piece.stack().name();
    try (DetectorFile file = DetectorFile.open(conf, name.hadoopPath())) {
      CorrectedFrames frames = new CorrectedFrames(file, name.dataset(), corrections);
      FrameStack stack = frames.stack();
      if (!stack.frameShape().equals(piece.stack().shape())
          || stack.type().precision() != piece.stack().precision()
          || stack.frameCount() < piece.stack().frames()) {
        throw new PunctumException(name + " changed while it was being read. Run again.");
      }
      stack.sweep(
          shots.stream().mapToLong(Shot::frame).toArray(),
          frames.region(),
          (index, band) -> write(frames, shots.get(index), band, sink));
    }
  }

  private void write(CorrectedFrames frames, Shot shot, Region band, Sink sink) {
    Region region = frames.region();
    double exposure = shot.exposure() * frames.exposure(shot.frame(), shot.mask());
    for (Region run : band.cut(Columns.LONGEST_RUN)) {
      Consumer<ListAppender> reader =
          row -> lostValues += frames.read(shot.frame(), run, exposure, sink.corrector(), row);
      if (corruptFiles.isEmpty()) {
        sink.writer()
            .writeRow(shot.signalId(), shot.mask(), region.shape(), region.offsetOf(run), reader);
      } else {
        // The task will be done again, and reads on so that once is enough.
        reader.accept((samples, from, count) -> {});
      }
    }
  }

  private Sink open(Precision precision) {
    Corrector corrector = calibration.corrector(conf, precision);
    StagedFile file = staging.newFile(Table.PLAIN);
    files.add(file);
    return new Sink(
        new IntensityWriter(conf, staging.path(file), ColumnType.STRING, precision), corrector);
  }
}
