package org.punctum.job.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.ForeignFormats;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.parquet.TableFormats;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;

/** An intensity table: a Parquet file, a folder of them, a glob, or a Delta table. */
public record TableSource(Path path, TableLayout layout) implements Source {
  public TableSource(Path path) {
    this(path, TableLayout.STANDARD);
  }

  @Override
  public Map<String, String> settings(Optional<Provenance> base) {
    return layout.describe();
  }

  @Override
  public Listing list(Engine engine, Target target) {
    List<TableFile> files =
        TableFiles.list(engine.hadoop(), path).stream()
            .filter(file -> !isPartOf(target.result(), file))
            .toList();
    if (Snapshot.isBeingPublished(engine.hadoop(), path)) {
      throw new PunctumException(
          PathNames.show(path)
              + " is only partly published. Wait for the command that writes it or, if that was"
              + " killed, run it again.");
    }
    if (files.isEmpty() && target.base().isEmpty()) {
      String lack =
          TableFormats.isDeltaTable(engine.hadoop(), path)
              ? "no rows at its current version"
              : "no Parquet files";
      throw new PunctumException(
          ForeignFormats.explain(engine.hadoop(), path)
              .orElse(
                  "The table is empty: "
                      + PathNames.show(path)
                      + " has "
                      + lack
                      + ". Check --input."));
    }
    return new TableListing(engine, files, layout, target);
  }

  /** A result may lie inside its input's folder, and is then no part of the input. */
  private static boolean isPartOf(Path result, TableFile file) {
    Path folder = file.hadoopPath().getParent();
    return folder.equals(Table.SIGNALS.in(result)) || folder.equals(Table.QUALITY.in(result));
  }
}
