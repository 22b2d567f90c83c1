package org.punctum.job.reconstruct;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.QualityReader;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;
import org.punctum.job.source.FileKeys;

/**
 * A signal's row in a result's quality table.
 *
 * @param fileKeys see {@link FileKeys}. A row that format 1 wrote has none
 */
record StoredSignal(String id, long fingerprint, Status status, @Nullable String fileKeys)
    implements Serializable {
  /**
   * Reads the wanted rows of some quality files.
   *
   * @param expected about how many are wanted
   */
  static Partitioned<StoredSignal> read(
      Engine engine,
      List<TableFile> files,
      long expected,
      Partitioned.Task<QualityReader, Boolean> wanted) {
    SharedHadoop hadoop = engine.sharedHadoop();
    return Splitter.of(engine)
        .yielding(expected)
        .spread(files, file -> Splitter.FILE_COST + file.length() / Float.BYTES)
        .flatMap(
            file -> {
              List<StoredSignal> rows = new ArrayList<>();
              try (QualityReader row = QualityReader.open(hadoop.get(), file)) {
                while (row.nextRow()) {
                  if (wanted.apply(row)) {
                    rows.add(of(row));
                  }
                }
              }
              return rows.iterator();
            });
  }

  static StoredSignal of(QualityReader row) {
    return new StoredSignal(row.signalId(), row.fingerprint(), row.status(), row.fileKeys());
  }

  boolean rejected() {
    return status == Status.REJECTED;
  }

  boolean knowsItsFiles() {
    return fileKeys != null;
  }

  Set<String> keys() {
    return fileKeys == null ? Set.of() : new FileKeys(fileKeys).keys();
  }

  Set<String> paths() {
    return fileKeys == null ? Set.of() : new FileKeys(fileKeys).paths();
  }
}
