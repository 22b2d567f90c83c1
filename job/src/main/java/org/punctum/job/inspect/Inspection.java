package org.punctum.job.inspect;

import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.parquet.TableFormats;
import org.punctum.datasets.store.OutputKind;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.ingest.DetectorInputs;

/** Finds out what lies at a path, and describes it. */
public final class Inspection {
  private Inspection() {}

  /** Describes a detector file, a folder or glob of them, a table or a result. */
  public static Findings of(
      Engine engine, Path path, @Nullable String dataset, TableLayout layout) {
    Findings findings = new Findings();
    findings.put("path", PathNames.show(path));
    Optional<Snapshot> snapshot = Snapshot.find(engine.hadoop(), path);
    boolean delta = TableFormats.isDeltaTable(engine.hadoop(), path);
    if (snapshot.isEmpty() && !delta && !isParquet(engine.hadoop(), path)) {
      describeDetectorFiles(engine, path, dataset, findings);
      return findings;
    }
    if (dataset != null) {
      throw new UsageException(
          "--dataset is for detector files, and " + PathNames.show(path) + " is a table.");
    }
    findings.put("format", "Parquet");
    if (delta) {
      findings.put("table_format", "Delta");
    }
    if (snapshot.isPresent()) {
      describeOutput(engine, snapshot.get(), layout, findings);
    } else {
      TableInspection.describe(engine, TableFiles.list(engine.hadoop(), path), layout, findings);
    }
    return findings;
  }

  private static boolean isParquet(Configuration conf, Path path) {
    if (DetectorInputs.contentOf(conf, path) == DetectorInputs.Content.DETECTOR_FILES) {
      return false;
    }
    List<TableFile> files = TableFiles.list(conf, path);
    // A file that is named by itself is listed whatever it holds.
    boolean named = files.size() == 1 && files.get(0).hadoopPath().equals(path);
    return named
        ? path.getName().endsWith(".parquet") || OpenFiles.begins(conf, path, "PAR1")
        : !files.isEmpty();
  }

  private static void describeDetectorFiles(
      Engine engine, Path path, @Nullable String dataset, Findings findings) {
    List<TableFile> files = DetectorInputs.list(engine.hadoop(), List.of(path));
    DetectorInspection inspection = new DetectorInspection(engine, dataset, findings);
    if (files.size() == 1) {
      findings.put("path", PathNames.show(files.get(0).hadoopPath()));
      inspection.describe(files.get(0).hadoopPath());
    } else {
      inspection.describeAll(files);
    }
  }

  private static void describeOutput(
      Engine engine, Snapshot output, TableLayout layout, Findings findings) {
    RunRecord record = output.record();
    List<TableFile> files =
        output.tableFiles(record.kind() == OutputKind.RESULT ? Table.SIGNALS : Table.PLAIN);
    if (record.kind() == OutputKind.RESULT) {
      findings.put("format", "result");
      if (!files.isEmpty()) {
        TableInspection.describeSignals(engine, files, findings);
      }
      List<TableFile> quality = output.tableFiles(Table.QUALITY);
      if (!quality.isEmpty()) {
        TableInspection.scan(engine, quality, QualityStatistics::of, QualityStatistics::merge)
            .describe(findings);
      }
    } else {
      TableInspection.describe(engine, files, layout, findings);
    }
    findings.put(
        "written",
        record.committed().replaceFirst("\\.\\d+", "") + " by Punctum " + record.productVersion());
    findings.put("input_files", output.provenance().givenFiles().size());
    findings.put("settings", record.settings());
    findings.warn(record.skipped().size(), "corrupt input file", "The run skipped %s.");
    if (!record.complete()) {
      findings.warn("The last run has not finished. Run it again with --incremental.");
    }
  }
}
