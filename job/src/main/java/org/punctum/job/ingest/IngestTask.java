package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CalibrationFrames;
import org.punctum.datasets.detector.correction.CorrectedFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.detector.correction.Response;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.IntensityWriter;
import org.punctum.job.ingest.Shots.Shot;

/** Reads, corrects and writes the frames of some pieces, one band at a time. */
final class IngestTask implements AutoCloseable {
  /** The files that a task wrote, and how many of their values are lost. */
  record Written(List<StagedFile> files, long lostValues) implements Serializable {}

  private record Sink(IntensityWriter writer, Samples band) {}

  private final Configuration conf;
  private final Staging staging;
  private final Corrections corrections;
  private final CalibrationFrames calibration;
  private final Map<Precision, Sink> sinks = new EnumMap<>(Precision.class);
  private final List<StagedFile> files = new ArrayList<>();
  private long lostValues;

  private IngestTask(
      Configuration conf, Staging staging, Corrections corrections, CalibrationFrames calibration) {
    this.conf = conf;
    this.staging = staging;
    this.corrections = corrections;
    this.calibration = calibration;
  }

  static Written run(
      Configuration conf,
      Staging staging,
      Corrections corrections,
      CalibrationFrames calibration,
      List<Piece> pieces) {
    try (IngestTask task = new IngestTask(conf, staging, corrections, calibration)) {
      pieces.forEach(task::ingest);
      return new Written(task.files, task.lostValues);
    }
  }

  private void ingest(Piece piece) {
    List<Shot> shots =
        LongStream.range(piece.from(), piece.to()).mapToObj(piece.shots()::get).toList();
    ArrayName name = piece.stack().name();
    try (DetectorFile file = DetectorFile.open(conf, name.hadoopPath())) {
      CorrectedFrames frames = new CorrectedFrames(file, name.dataset(), corrections);
      FrameStack stack = frames.stack();
      if (!stack.frameShape().equals(piece.stack().shape())
          || stack.frameCount() < piece.stack().frames()) {
        throw new PunctumException(name + " changed while it was being read. Run again.");
      }
      Region region = frames.region();
      Sink sink = sinks.computeIfAbsent(stack.type().precision(), this::open);
      Response response = calibration.response(conf, stack.type().precision());
      stack.sweep(
          shots.stream().mapToLong(Shot::frame).toArray(),
          region,
          (index, band) -> {
            Shot shot = shots.get(index);
            double exposure = shot.exposure() * frames.exposure(shot.frame(), shot.mask());
            lostValues += frames.read(shot.frame(), band, exposure, response, sink.band());
            sink.writer()
                .write(
                    shot.signalId(),
                    shot.mask(),
                    region.shape(),
                    region.offsetOf(band),
                    sink.band(),
                    0,
                    (int) band.pixels());
          });
    }
  }

  private Sink open(Precision precision) {
    StagedFile file = staging.newFile(Table.PLAIN);
    files.add(file);
    return new Sink(
        new IntensityWriter(conf, staging.path(file), ColumnType.STRING, precision),
        precision.allocate(FrameStack.MAX_BAND));
  }

  @Override
  public void close() {
    sinks.values().forEach(sink -> sink.writer().close());
  }
}
