package org.punctum.job.reconstruct;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.store.Provenance.Skipped;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.text.PathNames;

/** The files of a run's table, set beside those that the result has already taken in. */
final class Inputs {
  private final List<TableFile> readable = new ArrayList<>();
  private final List<Skipped> skipped = new ArrayList<>();
  private final Set<Input> takenIn;

  private Inputs(List<TableFile> files, Set<Input> takenIn, List<Skipped> knownCorrupt) {
    this.takenIn = takenIn;
    Map<Input, Skipped> corrupt = new HashMap<>();
    knownCorrupt.forEach(file -> corrupt.put(file.file(), file));
    for (TableFile file : files) {
      Skipped known = corrupt.get(identity(file));
      if (known == null) {
        readable.add(file);
      } else {
        skipped.add(known);
      }
    }
  }

  static Inputs list(Configuration conf, Path table, Request request, Optional<RunRecord> base) {
    List<TableFile> files =
        TableFiles.list(conf, table).stream()
            .filter(file -> !isPartOf(request.output(), file))
            .toList();
    if (Snapshot.isBeingPublished(conf, table)) {
      throw new PunctumException(
          PathNames.show(table)
              + " is only partly published. Wait for the command that writes it or, if that was"
              + " killed, run it again.");
    }
    if (files.isEmpty() && base.isEmpty()) {
      throw new PunctumException(
          "The table is empty: " + PathNames.show(table) + " has no Parquet files. Check --input.");
    }
    return new Inputs(
        files,
        new HashSet<>(base.map(RunRecord::inputs).orElse(List.of())),
        base.filter(record -> request.skipCorrupt()).map(RunRecord::skipped).orElse(List.of()));
  }

  List<TableFile> readable() {
    return List.copyOf(readable);
  }

  List<Skipped> skipped() {
    return List.copyOf(skipped);
  }

  /** Lists corrupt detector files too, which never reached the table. */
  void addSkipped(List<Skipped> origins) {
    skipped.addAll(origins);
  }

  /** Tells whether there is nothing to do for a result whose last run finished. */
  boolean areAsRecorded() {
    return readable.isEmpty() || takenIn.equals(new HashSet<>(all()));
  }

  /** Returns the indices of those of the files that are new or changed. */
  BitSet fresh(List<TableFile> files) {
    BitSet fresh = new BitSet();
    for (int i = 0; i < files.size(); i++) {
      fresh.set(i, !takenIn.contains(identity(files.get(i))));
    }
    return fresh;
  }

  /** Returns what to record. A fresh file stays fresh until the run's last batch is committed. */
  List<Input> takenIn(boolean lastBatch) {
    return lastBatch ? all() : all().stream().filter(takenIn::contains).toList();
  }

  /** Leaves a corrupt file out from now on. Returns false if the fault is of any other kind. */
  boolean skip(UnreadableFile fault) {
    Optional<TableFile> file =
        readable.stream().filter(f -> fault.isCorrupt() && f.path().equals(fault.path())).findAny();
    file.ifPresent(readable::remove);
    file.ifPresent(corrupt -> skipped.add(new Skipped(identity(corrupt), fault.getMessage())));
    return file.isPresent();
  }

  private List<Input> all() {
    return readable.stream().map(Inputs::identity).toList();
  }

  private static Input identity(TableFile file) {
    return new Input(file.path(), file.length(), file.modified());
  }

  /** A result may lie inside its input's folder, and is then no part of the input. */
  private static boolean isPartOf(Path result, TableFile file) {
    Path folder = file.hadoopPath().getParent();
    return folder.equals(Table.SIGNALS.in(result)) || folder.equals(Table.QUALITY.in(result));
  }
}
