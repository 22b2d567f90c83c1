package org.punctum.job.simulate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.simulate.Exposure.FrameSegment;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.IntensityWriter;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.datasets.table.SignalWriter;
import org.punctum.job.engine.SharedHadoop;

/** Where the tasks of a simulation write. Each gets at most one file in either table. */
record SimulationOutput(
    SignalSeries series, SharedHadoop hadoop, Staging frames, @Nullable Staging truth)
    implements Serializable {

  /** A finished file of the truth table, or else of the intensity table. */
  record Written(boolean isTruth, StagedFile file) implements Serializable {}

  /** Lets {@code task} write, and returns the files that it made. */
  Iterator<Written> write(Consumer<Writer> task) {
    try (Writer writer = new Writer(this)) {
      task.accept(writer);
      return writer.written.iterator();
    }
  }

  /** One task's files, each created with its first row. */
  static final class Writer implements AutoCloseable {
    private final SimulationOutput to;
    private final List<Written> written = new ArrayList<>();
    private @Nullable IntensityWriter frames;
    private @Nullable SignalWriter truth;

    private Writer(SimulationOutput to) {
      this.to = to;
    }

    void frame(long signal, FrameSegment segment) {
      if (frames == null) {
        frames =
            new IntensityWriter(
                to.hadoop.get(), newFile(to.frames, false), ColumnType.LONG, to.series.precision());
      }
      int count = segment.intensities().length();
      String id = Long.toString(signal);
      frames.write(
          id,
          segment.mask() + 1,
          to.series.frameShape(),
          segment.offset(),
          segment.intensities(),
          0,
          count);
    }

    /** Does nothing if no truth table was asked for. */
    void truth(long signal, ComplexSegment segment) {
      if (to.truth == null) {
        return;
      }
      if (truth == null) {
        Path file = newFile(to.truth, true);
        truth =
            new SignalWriter(to.hadoop.get(), file, ColumnType.LONG, to.series.precision(), false);
      }
      truth.write(
          new SignalSegment(
              Long.toString(signal), to.series.shape(), segment.offset(), segment.values(), null));
    }

    private Path newFile(Staging staging, boolean isTruth) {
      StagedFile file = staging.newFile(Table.PLAIN);
      written.add(new Written(isTruth, file));
      return staging.path(file);
    }

    @Override
    public void close() {
      try (IntensityWriter unusedFrames = frames;
          SignalWriter unusedTruth = truth) {
        // Closes both, even if one fails.
      }
    }
  }
}
