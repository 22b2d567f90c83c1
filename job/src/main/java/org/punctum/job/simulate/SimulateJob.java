package org.punctum.job.simulate;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.TableOutput;
import org.punctum.datasets.store.WriteMode;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.simulate.SimulationOutput.Written;

/** Writes a simulated intensity table and its truth. */
public final class SimulateJob {
  /**
   * Fixed, not fitted to the executors: how a transform is cut decides its last bits, and a seed
   * must give the same table on any cluster.
   */
  private static final int TILE_PIXELS = 1 << 20;

  private SimulateJob() {}

  public static void run(
      Engine engine, SignalSeries series, Path frames, @Nullable Path truth, WriteMode mode) {
    run(engine, series, frames, truth, mode, TILE_PIXELS);
  }

  static void run(
      Engine engine,
      SignalSeries series,
      Path frames,
      @Nullable Path truth,
      WriteMode mode,
      int tilePixels) {
    if (truth != null && (contains(frames, truth) || contains(truth, frames))) {
      throw new UsageException("--output and --truth must be two folders, neither in the other.");
    }
    Configuration conf = engine.hadoop();
    try (TableOutput frameTable = TableOutput.begin(conf, frames, mode);
        TableOutput truthTable = truth == null ? null : TableOutput.begin(conf, truth, mode)) {
      requireRoom(conf, frames, series.frameBytes());
      if (truth != null) {
        requireRoom(conf, truth, series.truthBytes());
      }
      SimulationOutput destination =
          new SimulationOutput(
              series,
              engine.sharedHadoop(),
              frameTable.staging(),
              truthTable == null ? null : truthTable.staging());
      List<Written> written = simulate(engine, destination, tilePixels);
      Provenance provenance = new Provenance(series.describe(), List.of());
      if (truthTable != null) {
        truthTable.commit(files(written, true), provenance);
      }
      frameTable.commit(files(written, false), provenance);
    }
  }

  private static List<Written> simulate(
      Engine engine, SimulationOutput destination, int tilePixels) {
    try (Progress unused = engine.progress("Simulating")) {
      return destination.series().bench() != null || fitsTask(destination.series(), tilePixels)
          ? WholeSimulation.run(engine, destination)
          : new TiledSimulation(destination, tilePixels).run(engine);
    }
  }

  /** Besides the object, many masks take room, and so does the FFT plan of a long side. */
  private static boolean fitsTask(SignalSeries series, int tilePixels) {
    Shape shape = series.shape();
    return shape.pixels() <= tilePixels
        && shape.pixels() * series.masks() <= 8L * tilePixels
        && Math.max(shape.height(), shape.width()) <= tilePixels / 4;
  }

  private static List<StagedFile> files(List<Written> written, boolean isTruth) {
    return written.stream().filter(file -> file.isTruth() == isTruth).map(Written::file).toList();
  }

  private static boolean contains(Path folder, Path other) {
    return (other + "/").startsWith(folder + "/");
  }

  /** A few digits too many should not have to fill the disk to be noticed. */
  private static void requireRoom(Configuration conf, Path table, long bytes) {
    long free;
    try {
      free = table.getFileSystem(conf).getStatus(table).getRemaining();
    } catch (IOException | UnsupportedOperationException unknown) {
      return;
    }
    if (free > 0 && bytes > free) {
      throw new PunctumException(
          String.format(
              Locale.ROOT,
              "%s would take %,.1f GB, and %,.1f GB are free. Lower --signals or --shape.",
              PathNames.show(table),
              bytes / 1e9,
              free / 1e9));
    }
  }
}
