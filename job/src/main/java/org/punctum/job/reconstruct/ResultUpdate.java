package org.punctum.job.reconstruct;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.FileSchema;
import org.punctum.datasets.table.RowCopy;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/**
 * The files that a batch adds to a result, and those that it removes. Plain Parquet cannot hide a
 * row, so a file that holds a replaced signal is copied without it. A file is also copied if it has
 * fewer or narrower columns than the others, because other tools expect one schema in a table, and
 * {@link SmallFiles} are copied into one.
 */
record ResultUpdate(List<StagedFile> added, List<StagedFile> removed) {
  private record Original(StagedFile name, TableFile file) implements Serializable {}

  /**
   * Files that become one, if they are copied.
   *
   * @param committed false for a file that the batch has written
   * @param due whether they are copied even if they hold no replaced signal
   */
  private record Group(List<Original> files, FileSchema schema, boolean committed, boolean due)
      implements Serializable {
    String key() {
      return files.get(0).name().name();
    }
  }

  /** Says that a group has rows of a signal. */
  private record Holding(String signalId, String group) implements Serializable {}

  /** A group that must be copied, without some signals. */
  private record Edit(Group group, Set<String> dropped) implements Serializable {}

  private record Copy(List<StagedFile> originals, @Nullable StagedFile copy)
      implements Serializable {}

  /**
   * Stages the copies that are needed, and returns what to commit.
   *
   * @param dropped the ids whose rows go, if the result may hold any
   */
  static ResultUpdate prepare(
      Engine engine,
      Snapshot result,
      Staging staging,
      List<StagedFile> written,
      Optional<Partitioned<String>> dropped) {
    List<Group> groups = new ArrayList<>();
    for (Table table : List.of(Table.SIGNALS, Table.QUALITY)) {
      List<StagedFile> fresh = written.stream().filter(file -> file.table() == table).toList();
      groups.addAll(
          groups(
              engine,
              originals(result.record().filesOf(table), result.tableFiles(table)),
              originals(fresh, staging.tableFiles(engine.hadoop(), fresh))));
    }
    if (dropped.isEmpty()) {
      groups.removeIf(group -> !group.due());
    }
    if (groups.isEmpty()) {
      return new ResultUpdate(written, List.of());
    }
    try (Progress unused = engine.progress("Updating the result")) {
      Partitioned<Edit> edits = edits(engine, groups, dropped, result.record().signals());
      // A table without any file would not open.
      return of(written, copy(engine, staging, edits, groups.size(), written.isEmpty()));
    }
  }

  private static List<Original> originals(List<StagedFile> names, List<TableFile> files) {
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Original(names.get(i), files.get(i)))
        .toList();
  }

  /** Groups the files of one table. Within each list they have one schema. */
  private static List<Group> groups(Engine engine, List<Original> stored, List<Original> fresh) {
    FileSchema before = FileSchema.of(engine.hadoop(), stored.get(0).file());
    FileSchema now = fresh.isEmpty() ? before : FileSchema.of(engine.hadoop(), fresh.get(0).file());
    FileSchema both = before.union(now);
    long writtenBytes = fresh.stream().mapToLong(one -> one.file().length()).sum();
    List<Group> groups = new ArrayList<>();
    Set<Original> single = new LinkedHashSet<>(stored);
    for (List<Original> small :
        SmallFiles.toMerge(stored, one -> one.file().length(), writtenBytes)) {
      groups.add(new Group(small, both, true, true));
      small.forEach(single::remove);
    }
    single.forEach(one -> groups.add(new Group(List.of(one), both, true, !before.equals(both))));
    if (!now.equals(both)) {
      fresh.forEach(one -> groups.add(new Group(List.of(one), both, false, true)));
    }
    return groups;
  }

  private static Partitioned<Edit> edits(
      Engine engine, List<Group> groups, Optional<Partitioned<String>> dropped, long stored) {
    Partitioned<Group> all =
        Splitter.of(engine)
            .yielding(dropped.isPresent() ? stored : 0)
            .spread(groups, group -> Splitter.FILE_COST * group.files().size());
    if (dropped.isEmpty()) {
      return all.map(group -> new Edit(group, Set.of()));
    }
    SharedHadoop hadoop = engine.sharedHadoop();
    Partitioned<Holding> replaced =
        all.filter(Group::committed)
            .flatMap(
                group -> {
                  Set<String> ids = new HashSet<>();
                  group.files().forEach(f -> RowCopy.forEachId(hadoop.get(), f.file(), ids::add));
                  return ids.stream().map(id -> new Holding(id, group.key())).iterator();
                })
            .cogroup(Holding::signalId, dropped.get(), id -> id, 2 * stored)
            .filter(same -> !same.right().isEmpty())
            .flatMap(same -> same.left().iterator());
    return all.cogroup(Group::key, replaced, Holding::group, stored)
        .map(
            same ->
                new Edit(
                    same.left().get(0),
                    same.right().stream().map(Holding::signalId).collect(Collectors.toSet())))
        .filter(edit -> edit.group().due() || !edit.dropped().isEmpty());
  }

  private static List<Copy> copy(
      Engine engine, Staging staging, Partitioned<Edit> edits, int most, boolean keepsEmpty) {
    SharedHadoop hadoop = engine.sharedHadoop();
    return Splitter.of(engine)
        .respread(
            edits,
            edit ->
                edit.group().files().stream()
                    .mapToLong(one -> Splitter.FILE_COST + one.file().length() / Float.BYTES)
                    .sum(),
            Math.min(most, 16 * engine.parallelism()))
        .map(
            edit -> {
              List<Original> files = edit.group().files();
              StagedFile copy = staging.newFile(files.get(0).name().table());
              long rows =
                  RowCopy.copy(
                      hadoop.get(),
                      files.stream().map(Original::file).toList(),
                      staging.path(copy),
                      edit.group().schema(),
                      id -> !edit.dropped().contains(id));
              boolean emptied = rows == 0 && !edit.dropped().isEmpty() && !keepsEmpty;
              return new Copy(files.stream().map(Original::name).toList(), emptied ? null : copy);
            })
        .collect();
  }

  private static ResultUpdate of(List<StagedFile> written, List<Copy> copies) {
    Set<StagedFile> added = new LinkedHashSet<>(written);
    List<StagedFile> removed = new ArrayList<>();
    for (Copy copy : copies) {
      for (StagedFile original : copy.originals()) {
        if (!added.remove(original)) {
          removed.add(original);
        }
      }
      Stream.ofNullable(copy.copy()).forEach(added::add);
    }
    return new ResultUpdate(List.copyOf(added), removed);
  }
}
