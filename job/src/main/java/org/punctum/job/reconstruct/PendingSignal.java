package org.punctum.job.reconstruct;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.QualityReader;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;
import org.punctum.job.source.Source;

/**
 * A signal that a result lacks, or that it has from other rows than the source holds now.
 *
 * @param previous the status of the row that it will replace
 */
record PendingSignal(SignalEntry signal, @Nullable Status previous) implements Serializable {
  /** A signal's row in the result's quality table. */
  private record Stored(String id, long fingerprint, Status status) implements Serializable {}

  /** Returns the pending signals, in a fixed order. If there is no result to continue, all are. */
  static Partitioned<PendingSignal> of(
      Engine engine, Catalog catalog, Source.Listing input, Optional<Snapshot> result) {
    if (result.isEmpty()) {
      return catalog.signals().map(signal -> new PendingSignal(signal, null));
    }
    List<TableFile> files = catalog.frames().index().files();
    BitSet newFiles = new BitSet();
    IntStream.range(0, files.size()).filter(i -> input.isNew(files.get(i))).forEach(newFiles::set);
    long stored = result.get().record().signals();
    return catalog
        .signals()
        .cogroup(SignalEntry::id, stored(engine, result.get()), Stored::id, stored)
        .flatMap(
            same ->
                same.left().stream()
                    .flatMap(signal -> pending(signal, same.right(), newFiles).stream())
                    .iterator());
  }

  /**
   * A signal that has only lost files keeps its result, since archives move old files away. A
   * rejected one is tried again: the lost file may have been what was wrong with it.
   */
  private static Optional<PendingSignal> pending(
      SignalEntry signal, List<Stored> rows, BitSet newFiles) {
    if (rows.isEmpty()) {
      return Optional.of(new PendingSignal(signal, null));
    }
    Stored row = rows.get(0);
    boolean stale =
        row.fingerprint() != signal.fingerprint()
            && (row.status() == Status.REJECTED
                || IntStream.of(signal.files()).anyMatch(newFiles::get));
    return stale ? Optional.of(new PendingSignal(signal, row.status())) : Optional.empty();
  }

  private static Partitioned<Stored> stored(Engine engine, Snapshot result) {
    SharedHadoop hadoop = engine.sharedHadoop();
    return Splitter.of(engine)
        .yielding(result.record().signals())
        .spread(result.tableFiles(Table.QUALITY), file -> Splitter.FILE_COST + file.length())
        .flatMap(
            file -> {
              List<Stored> rows = new ArrayList<>();
              try (QualityReader reader = QualityReader.open(hadoop.get(), file)) {
                while (reader.nextRow()) {
                  rows.add(new Stored(reader.signalId(), reader.fingerprint(), reader.status()));
                }
              }
              return rows.iterator();
            });
  }
}
