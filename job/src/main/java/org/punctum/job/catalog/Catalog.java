package org.punctum.job.catalog;

import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.Setup;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;

/**
 * The signals of an intensity table. They stay on the executors.
 *
 * @param signals in the same order whenever a partition is computed
 * @param skippedFiles the faults of the files whose footers are corrupt
 */
public record Catalog(
    TableHandle table,
    MaskNumbering numbering,
    JavaRDD<SignalEntry> signals,
    List<UnreadableFile> skippedFiles) {

  /** Reads the footers and the key columns. */
  public static Catalog scan(
      Engine engine, List<TableFile> files, Setup setup, boolean skipCorrupt) {
    List<FileFooter> footers = FileFooter.readAll(engine, files, skipCorrupt);
    List<UnreadableFile> skipped =
        footers.stream().map(FileFooter::fault).filter(Objects::nonNull).toList();
    IntensitySchema schema =
        footers.stream()
            .filter(footer -> !footer.groups().isEmpty())
            .map(footer -> Objects.requireNonNull(footer.schema()))
            .reduce(IntensitySchema::merge)
            .orElseThrow(() -> empty(files, skipped));
    List<RowGroup> groups = footers.stream().flatMap(footer -> footer.groups().stream()).toList();
    TableIndex inventory = new TableIndex(List.copyOf(files), groups, schema);
    TableHandle table =
        new TableHandle(engine.context().broadcast(inventory), engine.sharedHadoop());
    JavaRDD<SignalKeys> keys = new KeyScan(table).run(engine);
    MaskNumbering numbering = MaskNumbering.of(keys, setup.masks().count());
    JavaRDD<SignalEntry> signals =
        keys.map(signal -> SignalEntry.of(signal, table.inventory(), numbering, setup));
    return new Catalog(table, numbering, signals, skipped);
  }

  public IntensitySchema schema() {
    return table.inventory().schema();
  }

  private static PunctumException empty(List<TableFile> files, List<UnreadableFile> skipped) {
    if (!skipped.isEmpty()) {
      return new PunctumException("No rows can be read. " + skipped.get(0).getMessage());
    }
    String first = files.isEmpty() ? "The input" : PathNames.show(files.get(0).hadoopPath());
    String others = files.size() > 1 ? ", nor has any other file of the table" : "";
    return new PunctumException(
        "The table is empty: " + first + " has no rows" + others + ". Check --input.");
  }
}
