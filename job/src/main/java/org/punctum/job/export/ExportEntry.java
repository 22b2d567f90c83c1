package org.punctum.job.export;

import static java.util.Comparator.comparingLong;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.StreamSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.QualityReader;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.SharedHadoop;
import scala.Tuple2;

/**
 * One signal of a result as an export lists it. It holds addresses, not pixels.
 *
 * @param name what its files are called, before their suffixes
 * @param rows in the order of their offsets
 */
@DefaultSerializer(
    JavaSerializer.class) // A cluster may have chosen Kryo, which cannot read records.
record ExportEntry(Verdict verdict, String name, List<StoredRow> rows) implements Serializable {
  /** What the quality table says of a signal. */
  @DefaultSerializer(JavaSerializer.class)
  record Verdict(String id, Status status, String reason) implements Serializable {
    static List<Verdict> allOf(Configuration conf, TableFile file) {
      List<Verdict> verdicts = new ArrayList<>();
      try (QualityReader reader = QualityReader.open(conf, file)) {
        while (reader.nextRow()) {
          String reason = Objects.requireNonNullElse(reader.reason(), "");
          verdicts.add(new Verdict(reader.signalId(), reader.status(), reason));
        }
      }
      return verdicts;
    }
  }

  /** Lists a result's signals in the order of their ids. */
  static JavaRDD<ExportEntry> allOf(Engine engine, Snapshot result) {
    SharedHadoop hadoop = engine.sharedHadoop();
    JavaPairRDD<String, Verdict> verdicts =
        files(engine, result, Table.QUALITY)
            .flatMap(file -> Verdict.allOf(hadoop.get(), file).iterator())
            .keyBy(verdict -> FileNames.clashKey(verdict.id()));
    JavaPairRDD<String, StoredRow> rows =
        files(engine, result, Table.SIGNALS)
            .flatMap(file -> StoredRow.allOf(hadoop.get(), file).iterator())
            .keyBy(row -> FileNames.clashKey(row.signalId()));
    int partitions = Math.max(engine.parallelism(), rows.getNumPartitions());
    return verdicts
        .cogroup(rows, partitions)
        .values()
        .flatMap(rivals -> name(rivals).iterator())
        .sortBy(ExportEntry::id, true, partitions);
  }

  private static JavaRDD<TableFile> files(Engine engine, Snapshot result, Table table) {
    List<TableFile> files = result.tableFiles(table);
    return engine.context().parallelize(files, Math.max(1, files.size()));
  }

  private static List<ExportEntry> name(Tuple2<Iterable<Verdict>, Iterable<StoredRow>> rivals) {
    List<Verdict> verdicts = StreamSupport.stream(rivals._1().spliterator(), false).toList();
    List<ExportEntry> entries = new ArrayList<>();
    for (Verdict verdict : verdicts) {
      List<StoredRow> rows = new ArrayList<>();
      rivals._2().forEach(rows::add);
      rows.removeIf(row -> !row.signalId().equals(verdict.id()));
      rows.sort(comparingLong(StoredRow::offset));
      entries.add(new ExportEntry(verdict, FileNames.of(verdict.id(), verdicts.size() > 1), rows));
    }
    return entries;
  }

  String id() {
    return verdict.id();
  }

  boolean rejected() {
    return verdict.status() == Status.REJECTED;
  }
}
