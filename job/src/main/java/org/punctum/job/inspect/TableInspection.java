package org.punctum.job.inspect;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.Columns;
import org.punctum.datasets.table.SignalReader;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/** Describes Parquet files: an intensity table, a table of signals, or any other by its columns. */
final class TableInspection {
  /** A scan gives a record for each signal, and larger tables may have too many for the driver. */
  private static final long MOST_BYTES_ON_DRIVER = 64 << 20;

  private TableInspection() {}

  static void describe(
      Engine engine, List<TableFile> files, TableLayout layout, Findings findings) {
    findings.put("files", files.size());
    findings.put("bytes", bytes(files));
    if (files.isEmpty()) {
      findings.warn("The table holds no signals.");
      return;
    }
    try (ParquetSource first = ParquetSource.open(engine.hadoop(), files.get(0))) {
      findings.put(
          "columns",
          first.columns().stream()
              .map(column -> Findings.row("name", column.name(), "type", column.typeName()))
              .toList());
      Optional<Column> intensity = first.column(layout.nameOf(Columns.INTENSITY));
      if (intensity.isPresent()) {
        findings.put("format", "intensity table");
        String dtype = intensity.get().precision() == Precision.DOUBLE ? "<f8" : "<f4";
        statistics(engine, files, (conf, file) -> SignalContents.ofIntensities(conf, file, layout))
            .describe(findings, dtype);
      } else if (first.column(Columns.RE).isPresent()) {
        findings.put("format", "signal table");
        describeSignals(engine, files, findings);
      } else {
        findings.put("rows", scan(engine, files, TableInspection::rows, Long::sum));
        findings.warn(
            "This is no intensity table, which needs the columns signal_id, mask and intensity."
                + " Give other names with --columns.");
      }
    }
  }

  /** Describes complex signals by their magnitudes. */
  static void describeSignals(Engine engine, List<TableFile> files, Findings findings) {
    try (SignalReader first = SignalReader.open(engine.hadoop(), files.get(0))) {
      String dtype = first.precision() == Precision.DOUBLE ? "<c16" : "<c8";
      statistics(engine, files, SignalContents::ofSignals).describe(findings, dtype);
    }
  }

  /** Reads one file. */
  interface Scan<R> extends Serializable {
    R of(Configuration conf, TableFile file);
  }

  /** Scans each of one or more files, and merges the results. */
  static <R> R scan(
      Engine engine, List<TableFile> files, Scan<R> scan, Partitioned.Merge<R> merge) {
    try (Progress unused = engine.progress("Inspecting")) {
      return scanEach(engine, files, scan).reduce(merge);
    }
  }

  static TableStatistics statistics(
      Engine engine, List<TableFile> files, Scan<Collection<SignalContents>> scan) {
    try (Progress unused = engine.progress("Inspecting")) {
      Partitioned<SignalContents> parts =
          scanEach(engine, files, scan).flatMap(Collection::iterator);
      int partitions = parts.partitions();
      return parts
          .shuffle(partitions, part -> Math.floorMod(part.id.hashCode(), partitions))
          .aggregate(TableInspection::total, TableStatistics::merge);
    }
  }

  private static TableStatistics total(Iterator<SignalContents> parts) {
    Map<String, SignalContents> signals = new HashMap<>();
    parts.forEachRemaining(part -> signals.merge(part.id, part, SignalContents::merge));
    TableStatistics statistics = new TableStatistics();
    signals.values().forEach(statistics::add);
    return statistics;
  }

  /** A byte counts as several values, because Parquet can pack a row's keys into a few bits. */
  private static <R> Partitioned<R> scanEach(Engine engine, List<TableFile> files, Scan<R> scan) {
    SharedHadoop hadoop = engine.sharedHadoop();
    Splitter splitter = Splitter.of(engine);
    return (bytes(files) > MOST_BYTES_ON_DRIVER ? splitter.onSpark() : splitter)
        .spread(files, file -> Splitter.FILE_COST + 2 * file.length())
        .map(file -> scan.of(hadoop.get(), file));
  }

  private static long rows(Configuration conf, TableFile file) {
    try (ParquetSource source = ParquetSource.open(conf, file)) {
      return source.rows();
    }
  }

  private static long bytes(List<TableFile> files) {
    return files.stream().mapToLong(TableFile::length).sum();
  }
}
