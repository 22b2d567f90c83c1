package org.punctum.job.inspect;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.Columns;
import org.punctum.datasets.table.SignalReader;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import scala.Tuple2;

/** Describes Parquet files: an intensity table, a table of signals, or any other by its columns. */
final class TableInspection {
  private TableInspection() {}

  static void describe(Engine engine, List<TableFile> files, Findings findings) {
    findings.put("files", files.size());
    findings.put("bytes", bytes(files));
    try (ParquetSource first = ParquetSource.open(engine.hadoop(), files.get(0))) {
      findings.put(
          "columns",
          first.columns().stream()
              .map(column -> Findings.row("name", column.name(), "type", column.typeName()))
              .toList());
      Optional<Column> intensity = first.column(Columns.INTENSITY);
      if (intensity.isPresent()) {
        findings.put("format", "intensity table");
        String dtype = intensity.get().precision() == Precision.DOUBLE ? "<f8" : "<f4";
        statistics(scanner(engine, files), files, SignalContents::ofIntensities)
            .describe(findings, dtype);
      } else if (first.column(Columns.RE).isPresent()) {
        findings.put("format", "signal table");
        describeSignals(engine, files, findings);
      } else {
        findings.put("rows", scanner(engine, files).run(files, TableInspection::rows, Long::sum));
        findings.warn(
            "This is no intensity table, which needs the columns signal_id, mask and intensity.");
      }
    }
  }

  /** Describes complex signals by their magnitudes. */
  static void describeSignals(Engine engine, List<TableFile> files, Findings findings) {
    try (SignalReader first = SignalReader.open(engine.hadoop(), files.get(0))) {
      String dtype = first.precision() == Precision.DOUBLE ? "<c16" : "<c8";
      statistics(scanner(engine, files), files, SignalContents::ofSignals)
          .describe(findings, dtype);
    }
  }

  /** Rows of keys can be packed into a few bits each, and each signal's tally takes memory. */
  static Scanner scanner(Engine engine, List<TableFile> files) {
    return Scanner.forBytes(engine, 4.0 * (double) bytes(files));
  }

  static TableStatistics statistics(
      Scanner scanner,
      List<TableFile> files,
      Scanner.Scan<TableFile, Collection<SignalContents>> scan) {
    Engine engine = scanner.engine();
    if (scanner.small()) {
      Map<String, SignalContents> signals = new HashMap<>();
      for (TableFile file : files) {
        scan.of(engine.hadoop(), file)
            .forEach(contents -> signals.merge(contents.id, contents, SignalContents::merge));
      }
      TableStatistics statistics = new TableStatistics();
      signals.values().forEach(statistics::add);
      return statistics;
    }
    SharedHadoop hadoop = engine.sharedHadoop();
    try (Progress unused = engine.progress("Inspecting")) {
      return scanner
          .distribute(files)
          .flatMap(file -> scan.of(hadoop.get(), file).iterator())
          .mapToPair(contents -> new Tuple2<>(contents.id, contents))
          .reduceByKey(SignalContents::merge)
          .values()
          .aggregate(new TableStatistics(), TableStatistics::add, TableStatistics::merge);
    }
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
