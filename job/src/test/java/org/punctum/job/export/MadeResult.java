package org.punctum.job.export;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.WriteMode;
import org.punctum.datasets.table.QualityWriter;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.datasets.table.SignalWriter;
import org.punctum.job.engine.Logs;

/** A result with whatever ids, verdicts and pixels a test needs, written without a solver. */
public record MadeResult(List<SignalWriter> signals, QualityWriter quality, Precision precision) {
  public static Path write(
      Path folder, Precision precision, boolean variance, Consumer<MadeResult> content) {
    Logs.configure(false);
    Configuration conf = new Configuration();
    try (ResultStore store =
        ResultStore.begin(conf, new org.apache.hadoop.fs.Path(folder.toUri()), WriteMode.CREATE)) {
      Staging staging = store.staging();
      List<StagedFile> files =
          List.of(Table.SIGNALS, Table.SIGNALS, Table.QUALITY).stream()
              .map(staging::newFile)
              .toList();
      ColumnType id = ColumnType.STRING;
      try (var even = new SignalWriter(conf, staging.path(files.get(0)), id, precision, variance);
          var odd = new SignalWriter(conf, staging.path(files.get(1)), id, precision, variance);
          var quality = new QualityWriter(conf, staging.path(files.get(2)), id, List.of())) {
        content.accept(new MadeResult(List.of(even, odd), quality, precision));
      }
      Map<String, String> settings = Map.of("ensemble", "psi", "masks", "<u>measured</u>");
      List<Provenance.Input> inputs =
          IntStream.range(0, 12).mapToObj(n -> new Provenance.Input("<i>in" + n, 1, 1)).toList();
      List<Provenance.Skipped> skipped =
          List.of(new Provenance.Skipped(new Provenance.Input("<i>in", 1, 1), "cut short"));
      store.commit(files, new Provenance(settings, inputs, Map.of(), skipped, List.of()));
    }
    return folder;
  }

  /** Adds a row to the quality table alone. */
  public void verdict(String id, Status status, String reason, double nmse) {
    Quality row =
        new Quality(status, reason, 1, Math.sqrt(nmse), nmse, nmse, 0, 0, List.of(), null);
    quality.write(id, row, 0, "", List.of());
  }

  public void rejected(String id, String reason) {
    quality.write(id, Quality.rejected(reason), 0, "", List.of());
  }

  /** Adds a sound signal whose pixels all equal {@code value}. */
  public void constant(String id, double value) {
    verdict(id, Status.OK, null, 1e-4);
    double[] re = {value, value};
    pixels(id, Shape.line(2), ComplexSamples.of(re, new double[2]));
  }

  /** Adds pixels as the tiled plan may: in runs, out of order, in two files. The variance is re. */
  public void pixels(String id, Shape shape, ComplexSamples values) {
    int length = values.length() / 5 + 1;
    for (int run = (values.length() - 1) / length; run >= 0; run--) {
      int count = Math.min(length, values.length() - run * length);
      ComplexSamples part = ComplexSamples.allocate(precision, count);
      values.copyTo(run * length, part, 0, count);
      signals
          .get(run % 2)
          .write(new SignalSegment(id, shape, (long) run * length, part, part.re()));
    }
  }

  /** Returns (1 + x/width)·exp(i·(x² + y²)/(4·width)), whose phase wraps many times. */
  public static ComplexSamples bowl(Shape shape) {
    int width = (int) shape.width();
    ComplexSamples values = ComplexSamples.allocate(Precision.DOUBLE, (int) shape.pixels());
    for (int i = 0; i < values.length(); i++) {
      double x = i % width;
      double y = Math.floorDiv(i, width);
      double phase = (x * x + y * y) / (4 * width);
      values.set(i, (1 + x / width) * Math.cos(phase), (1 + x / width) * Math.sin(phase));
    }
    return values;
  }
}
