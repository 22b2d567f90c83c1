package org.punctum.datasets.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.text.PathNames;

/**
 * An output as last committed, for readers. It is whole even if a run was killed halfway through a
 * later commit. It takes no lock and writes nothing.
 */
public final class Snapshot {
  private final Storage storage;
  private final OutputLayout layout;
  private final RunRecord record;

  Snapshot(Storage storage, OutputLayout layout, RunRecord record) {
    this.storage = storage;
    this.layout = layout;
    this.record = record;
  }

  /** Opens a result, or explains why the path is none. */
  public static Snapshot ofResult(Configuration conf, Path path) {
    Optional<Snapshot> found = find(conf, path);
    if (found.isPresent() && found.get().record.kind() == OutputKind.RESULT) {
      return found.get();
    }
    try {
      String problem =
          Storage.of(conf, path).exists(path) ? "is not a Punctum result" : "does not exist";
      throw new PunctumException(
          "%s %s. Give the folder that was the --output of a finished 'punctum reconstruct'."
              .formatted(PathNames.show(path), problem));
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** Opens a result or a table that Punctum has committed, if the path is one. */
  public static Optional<Snapshot> find(Configuration conf, Path path) {
    try {
      Storage storage = Storage.of(conf, path);
      OutputLayout layout = new OutputLayout(storage.qualify(path));
      return storage.isFile(path)
          ? Optional.empty()
          : RecordFile.read(storage, layout).map(record -> new Snapshot(storage, layout, record));
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** Tells whether a table's folder may hold only part of a commit, now or since a run died. */
  public static boolean isBeingPublished(Configuration conf, Path path) {
    try {
      Storage storage = Storage.of(conf, path);
      if (!storage.isFile(path)) {
        for (Workspace workspace : Recovery.workspaces(storage, new OutputLayout(path))) {
          // The commit is the draft's move, so a draft beside the mark means it has not happened.
          if (storage.exists(workspace.publishingMark())
              && storage.exists(workspace.draftRecord())) {
            return true;
          }
        }
      }
      return false;
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  public Path path() {
    return layout.root();
  }

  public RunRecord record() {
    return record;
  }

  /** Reads the whole list of inputs. */
  public Provenance provenance() {
    return inputLog().provenance(record);
  }

  InputLog inputLog() {
    try {
      return InputLog.read(storage, record, files(Table.INPUTS));
    } catch (IOException e) {
      throw unreadable(layout.root(), e);
    }
  }

  /**
   * Tells whether this is a first commit, never forced to storage, that has lost some of its bytes.
   */
  boolean isCutShort() throws IOException {
    if (record.forced() || record.commit() > 1) {
      return false;
    }
    Map<String, Long> lengths = new HashMap<>();
    for (Table table : record.kind().tables()) {
      lengths.putAll(storage.lengths(table.in(layout.root())));
    }
    return !lengths.entrySet().containsAll(record.lengths().entrySet());
  }

  /** Returns a table's committed files, wherever they lie just now. */
  public List<FileStatus> files(Table table) {
    if (record.filesOf(table).isEmpty()) {
      return List.of();
    }
    try {
      Map<Path, FileStatus> present = new HashMap<>();
      List<Workspace> workspaces = Recovery.workspaces(storage, layout);
      index(table.in(layout.root()), present);
      for (Workspace workspace : workspaces) {
        index(workspace.retired(table), present);
      }
      List<FileStatus> files = new ArrayList<>();
      for (StagedFile file : record.filesOf(table)) {
        FileStatus status = present.get(layout.published(file));
        for (Workspace workspace : workspaces) {
          status = status != null ? status : present.get(workspace.retired(file));
        }
        if (status == null) {
          throw new PunctumException(
              PathNames.show(layout.published(file))
                  + " is missing. If a run is writing there, try again; if the file was deleted,"
                  + " restore it or redo the output with --overwrite.");
        }
        if (status.getLen() != record.lengths().getOrDefault(file.name(), status.getLen())) {
          throw new PunctumException(
              PathNames.show(layout.published(file))
                  + " is not as long as it was written, as after a power cut. Restore it, or redo"
                  + " the output with --overwrite.");
        }
        files.add(status);
      }
      return files;
    } catch (IOException e) {
      throw unreadable(layout.root(), e);
    }
  }

  /** Returns the same files, in the record's order, as the Parquet readers take them. */
  public List<TableFile> tableFiles(Table table) {
    return files(table).stream()
        .map(
            f ->
                new TableFile(
                    f.getPath().toString(), f.getLen(), f.getModificationTime(), Map.of()))
        .toList();
  }

  private void index(Path folder, Map<Path, FileStatus> into) throws IOException {
    for (FileStatus file : storage.list(folder)) {
      if (Workspace.isFileName(file.getPath().getName().replace(".retired", ""))) {
        into.put(new Path(folder, file.getPath().getName()), file);
      }
    }
  }

  static PunctumException unreadable(Path path, IOException cause) {
    return new PunctumException(
        "Cannot read " + PathNames.show(path) + ": " + cause.getMessage(), cause);
  }
}
