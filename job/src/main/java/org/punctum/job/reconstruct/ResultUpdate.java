package org.punctum.job.reconstruct;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.FileSchema;
import org.punctum.datasets.table.RowCopy;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import scala.Tuple2;

/**
 * How a batch's files join a result. Plain Parquet has no way to hide a row, so a file that holds a
 * superseded signal is copied without it. So is a file whose columns are narrower than the others',
 * as when the input gains a column: other tools expect one schema in a table.
 */
record ResultUpdate(List<StagedFile> added, List<StagedFile> removed) {
  private static final List<Table> TABLES = List.of(Table.SIGNALS, Table.QUALITY);

  /** A file that may have to be copied. */
  @DefaultSerializer(JavaSerializer.class)
  private record Original(StagedFile name, TableFile file, boolean committed, boolean narrow)
      implements Serializable {}

  @DefaultSerializer(JavaSerializer.class)
  private record Copy(StagedFile original, @Nullable StagedFile copy) implements Serializable {}

  /** Stages the copies that are needed, and returns what to commit. */
  static ResultUpdate prepare(
      Engine engine, Snapshot result, Staging staging, Batch batch, List<StagedFile> written) {
    Map<Table, FileSchema> schemas = new EnumMap<>(Table.class);
    List<Original> originals = new ArrayList<>();
    for (Table table : TABLES) {
      List<StagedFile> fresh = written.stream().filter(file -> file.table() == table).toList();
      List<StagedFile> names = result.record().filesOf(table);
      List<TableFile> files = result.tableFiles(table);
      FileSchema before = FileSchema.of(engine.hadoop(), files.get(0));
      FileSchema now = FileSchema.of(engine.hadoop(), staged(engine, staging, fresh.get(0)));
      FileSchema both = before.union(now);
      schemas.put(table, both);
      for (int i = 0; i < files.size(); i++) {
        originals.add(new Original(names.get(i), files.get(i), true, !before.equals(both)));
      }
      if (!now.equals(both)) {
        fresh.forEach(f -> originals.add(new Original(f, staged(engine, staging, f), false, true)));
      }
    }
    if (!batch.replaces() && originals.stream().noneMatch(Original::narrow)) {
      return new ResultUpdate(written, List.of());
    }
    try (Progress unused = engine.progress("Updating the result")) {
      return of(written, copy(engine, staging, originals, schemas, batch));
    }
  }

  private static ResultUpdate of(List<StagedFile> written, List<Copy> copies) {
    Set<StagedFile> added = new LinkedHashSet<>(written);
    List<StagedFile> removed = new ArrayList<>();
    for (Copy copy : copies) {
      if (!added.remove(copy.original())) {
        removed.add(copy.original());
      }
      Stream.ofNullable(copy.copy()).forEach(added::add);
    }
    return new ResultUpdate(List.copyOf(added), removed);
  }

  private static List<Copy> copy(
      Engine engine,
      Staging staging,
      List<Original> originals,
      Map<Table, FileSchema> schemas,
      Batch batch) {
    SharedHadoop hadoop = engine.sharedHadoop();
    JavaRDD<Original> all = PerFile.spread(engine, originals);
    int tasks = Math.min(originals.size(), 16 * engine.parallelism());
    return all.keyBy(original -> original.name().name())
        .cogroup(superseded(hadoop, all, batch), tasks)
        .values()
        .filter(file -> file._1().iterator().next().narrow() || file._2().iterator().hasNext())
        .map(
            file -> {
              Original original = file._1().iterator().next();
              Set<String> ids = new HashSet<>();
              file._2().forEach(ids::add);
              Table table = original.name().table();
              StagedFile copy = staging.newFile(table);
              FileSchema schema = Objects.requireNonNull(schemas.get(table));
              Path to = staging.path(copy);
              long rows =
                  RowCopy.copy(hadoop.get(), original.file(), to, schema, id -> !ids.contains(id));
              return new Copy(original.name(), rows == 0 && !ids.isEmpty() ? null : copy);
            })
        .collect();
  }

  /** Returns the batch's signals that the result already holds, by the names of their files. */
  private static JavaPairRDD<String, String> superseded(
      SharedHadoop hadoop, JavaRDD<Original> originals, Batch batch) {
    return originals
        .filter(Original::committed)
        .flatMapToPair(
            original -> {
              Set<String> ids = new HashSet<>();
              RowCopy.forEachId(hadoop.get(), original.file(), ids::add);
              return ids.stream().map(id -> new Tuple2<>(id, original.name().name())).iterator();
            })
        .join(batch.signals().mapToPair(signal -> new Tuple2<>(signal.id(), true)))
        .mapToPair(held -> new Tuple2<>(held._2()._1(), held._1()));
  }

  private static TableFile staged(Engine engine, Staging staging, StagedFile file) {
    return TableFiles.list(engine.hadoop(), staging.path(file)).get(0);
  }
}
