package org.punctum.job.export;

import static java.util.Comparator.comparingLong;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.QualityReader;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Printable;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/**
 * One signal of a result as an export lists it. It holds addresses, not pixels.
 *
 * @param name what its files are called, before their suffixes
 * @param rows in the order of their offsets
 */
@DefaultSerializer(
    JavaSerializer.class) // A cluster may have chosen Kryo, which cannot read records.
public record ExportEntry(Verdict verdict, String name, List<StoredRow> rows)
    implements Serializable {
  /** What the quality table says of a signal. */
  @DefaultSerializer(JavaSerializer.class)
  public record Verdict(
      String id,
      Status status,
      String reason,
      long fingerprint,
      double anchorAmplitude,
      double pixelVariance)
      implements Serializable {
    static List<Verdict> allOf(Configuration conf, TableFile file) {
      List<Verdict> verdicts = new ArrayList<>();
      try (QualityReader reader = QualityReader.open(conf, file)) {
        while (reader.nextRow()) {
          String reason = Objects.requireNonNullElse(reader.reason(), "");
          verdicts.add(
              new Verdict(
                  reader.signalId(),
                  reader.status(),
                  reason,
                  reader.fingerprint(),
                  reader.number(QualityColumn.ANCHOR_AMPLITUDE),
                  reader.number(QualityColumn.PIXEL_VARIANCE)));
        }
      }
      return verdicts;
    }
  }

  /** Lists a result's signals in the order of their ids. */
  public static Partitioned<ExportEntry> allOf(Engine engine, Snapshot result) {
    SharedHadoop hadoop = engine.sharedHadoop();
    long signals = result.record().signals();
    Splitter splitter = Splitter.of(engine).yielding(signals);
    Partitioned<Verdict> verdicts =
        splitter
            .spread(result.tableFiles(Table.QUALITY), file -> Splitter.FILE_COST + file.length())
            .flatMap(file -> Verdict.allOf(hadoop.get(), file).iterator());
    // Only the keys are read, which are about a thousandth of a file of images.
    Partitioned<StoredRow> rows =
        splitter
            .spread(
                result.tableFiles(Table.SIGNALS), file -> Splitter.FILE_COST + file.length() / 1024)
            .flatMap(file -> StoredRow.allOf(hadoop.get(), file).iterator());
    return verdicts
        .cogroup(
            verdict -> FileNames.clashKey(verdict.id()),
            rows,
            row -> FileNames.clashKey(row.signalId()),
            2 * signals)
        .flatMap(clashing -> name(clashing.left(), clashing.right()).iterator())
        .sortBy(ExportEntry::id);
  }

  /** Returns the signals with these ids, which the result must have, or all if none is given. */
  public static Partitioned<ExportEntry> choose(
      Partitioned<ExportEntry> all, Set<String> signals, Path result) {
    if (signals.isEmpty()) {
      return all;
    }
    Partitioned<ExportEntry> chosen = all.filter(entry -> signals.contains(entry.id()));
    List<String> found = chosen.map(ExportEntry::id).collect();
    for (String id : signals) {
      if (!found.contains(id)) {
        throw new PunctumException(
            "%s has no signal '%s'. Its first ids are: %s."
                .formatted(
                    PathNames.show(result),
                    id,
                    String.join(", ", all.map(entry -> Printable.line(entry.id())).take(5))));
      }
    }
    return chosen;
  }

  /** Names the signals whose ids would give the same file name, of which there is usually one. */
  private static List<ExportEntry> name(List<Verdict> verdicts, List<StoredRow> allRows) {
    List<ExportEntry> entries = new ArrayList<>();
    for (Verdict verdict : verdicts) {
      List<StoredRow> rows = new ArrayList<>(allRows);
      rows.removeIf(row -> !row.signalId().equals(verdict.id()));
      rows.sort(comparingLong(StoredRow::offset));
      entries.add(new ExportEntry(verdict, FileNames.of(verdict.id(), verdicts.size() > 1), rows));
    }
    return entries;
  }

  public String id() {
    return verdict.id();
  }

  public long pixels() {
    return rows.isEmpty() ? 0 : rows.get(0).shape().pixels();
  }

  public Shape shape() {
    return firstRow().shape();
  }

  public Precision precision() {
    return firstRow().precision();
  }

  StoredRow firstRow() {
    if (rows.isEmpty()) {
      throw SignalPixels.damaged(id(), 0);
    }
    return rows.get(0);
  }

  public boolean hasVariance() {
    return firstRow().hasVariance();
  }

  public boolean hasMean() {
    return firstRow().hasMean();
  }

  /** Reads all of the signal into memory. */
  public SignalSegment readWhole(Configuration conf) {
    try {
      return SignalPixels.stored(conf, this).whole(true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean rejected() {
    return verdict.status() == Status.REJECTED;
  }
}
