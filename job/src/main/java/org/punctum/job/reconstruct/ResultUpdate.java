package org.punctum.job.reconstruct;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.FileSchema;
import org.punctum.datasets.table.RowCopy;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/**
 * The files that a batch adds to a result, and those that it removes. Plain Parquet cannot hide a
 * row, so a file that holds a replaced signal is copied without it. A file is also copied if it has
 * fewer or narrower columns than the others, because other tools expect one schema in a table.
 */
record ResultUpdate(List<StagedFile> added, List<StagedFile> removed) {
  private static final List<Table> TABLES = List.of(Table.SIGNALS, Table.QUALITY);

  /** A file that may have to be copied. */
  private record Original(StagedFile name, TableFile file, boolean committed, boolean narrow)
      implements Serializable {}

  /** Says that a file has rows of a signal. */
  private record Holding(String signalId, String file) implements Serializable {}

  /** A file that must be copied, without some signals. */
  private record Edit(Original original, Set<String> dropped) implements Serializable {}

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
      return of(
          written, copy(engine, staging, originals, schemas, batch, result.record().signals()));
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
      Batch batch,
      long stored) {
    SharedHadoop hadoop = engine.sharedHadoop();
    Splitter splitter = Splitter.of(engine).yielding(stored);
    Partitioned<Original> all = splitter.spread(originals, original -> Splitter.FILE_COST);
    Partitioned<Edit> edits =
        all.cogroup(
                original -> original.name().name(),
                replaced(hadoop, all, batch, stored),
                Holding::file,
                stored)
            .map(
                file ->
                    new Edit(
                        file.left().get(0),
                        file.right().stream().map(Holding::signalId).collect(Collectors.toSet())))
            .filter(edit -> edit.original().narrow() || !edit.dropped().isEmpty());
    int tasks = Math.min(originals.size(), 16 * engine.parallelism());
    return splitter
        .respread(
            edits,
            edit -> Splitter.FILE_COST + edit.original().file().length() / Float.BYTES,
            tasks)
        .map(
            edit -> {
              Table table = edit.original().name().table();
              StagedFile copy = staging.newFile(table);
              FileSchema schema = Objects.requireNonNull(schemas.get(table));
              long rows =
                  RowCopy.copy(
                      hadoop.get(),
                      edit.original().file(),
                      staging.path(copy),
                      schema,
                      id -> !edit.dropped().contains(id));
              return new Copy(
                  edit.original().name(), rows == 0 && !edit.dropped().isEmpty() ? null : copy);
            })
        .collect();
  }

  /** Returns the files in which the result holds signals of the batch. */
  private static Partitioned<Holding> replaced(
      SharedHadoop hadoop, Partitioned<Original> originals, Batch batch, long stored) {
    return originals
        .filter(Original::committed)
        .flatMap(
            original -> {
              Set<String> ids = new HashSet<>();
              RowCopy.forEachId(hadoop.get(), original.file(), ids::add);
              return ids.stream().map(id -> new Holding(id, original.name().name())).iterator();
            })
        .cogroup(Holding::signalId, batch.signals().map(SignalEntry::id), id -> id, 2 * stored)
        .filter(same -> !same.right().isEmpty())
        .flatMap(same -> same.left().iterator());
  }

  private static TableFile staged(Engine engine, Staging staging, StagedFile file) {
    return TableFiles.list(engine.hadoop(), staging.path(file)).get(0);
  }
}
