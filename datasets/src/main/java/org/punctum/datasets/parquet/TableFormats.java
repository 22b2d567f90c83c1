package org.punctum.datasets.parquet;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/**
 * Recognises the table formats that keep deleted rows in their folders, where a plain listing would
 * bring them back. Delta tables are read through their logs, and the others are refused.
 */
public final class TableFormats {
  private final Configuration conf;
  private final FileSystem files;
  private final Map<Path, Optional<DeltaTable>> known = new HashMap<>();

  TableFormats(Configuration conf, FileSystem files) {
    this.conf = conf;
    this.files = files;
  }

  /** Tells whether a folder is the root of a Delta table. One that may not be read is none. */
  public static boolean isDeltaTable(Configuration conf, Path folder) {
    try {
      return folder.getFileSystem(conf).exists(new Path(folder, DeltaLog.FOLDER));
    } catch (IOException forbidden) {
      return false;
    }
  }

  /** Returns the Delta table whose root is a folder that has just been listed. */
  Optional<DeltaTable> at(Path folder, FileStatus[] children) throws IOException {
    Set<String> names = namesOf(children);
    if (names.contains(DeltaLog.FOLDER)) {
      return Optional.of(DeltaTable.read(conf, folder));
    }
    if (names.contains("metadata") && holdsIcebergMetadata(new Path(folder, "metadata"))) {
      throw refusal(folder, "is an Iceberg table");
    } else if (names.stream().anyMatch(name -> name.startsWith(".hoodie"))) {
      throw refusal(folder, "is a Hudi table, or part of one");
    } else if (names.containsAll(Set.of("snapshot", "schema", "manifest"))) {
      throw refusal(folder, "is a Paimon table");
    } else if (names.stream().anyMatch(name -> name.matches("ducklake-.*\\.parquet"))) {
      throw refusal(folder, "is a DuckLake table");
    }
    return Optional.empty();
  }

  /**
   * Returns the Delta table of which a folder, or a glob's match, is a part. The search goes up to
   * {@code rootDepth}, and beyond it only from folders that such tables make.
   */
  Optional<DeltaTable> around(Path part, int rootDepth) throws IOException {
    Path inner = part;
    while (!inner.isRoot() && (inner.depth() > rootDepth || isInnerFolder(inner))) {
      inner = inner.getParent();
      Optional<DeltaTable> table = isPartition(inner) ? Optional.empty() : look(inner);
      if (table.isPresent()) {
        return table;
      }
    }
    return Optional.empty();
  }

  /** The problem continues a sentence that the table's path begins. */
  static PunctumException refusal(Path table, String problem) {
    return new PunctumException(
        PathNames.show(table)
            + " "
            + problem
            + ", which Punctum cannot read by itself. Load it in Spark and use Punctum's SQL"
            + " functions, or write its current rows to another folder as plain Parquet.");
  }

  private Optional<DeltaTable> look(Path folder) throws IOException {
    Optional<DeltaTable> table = known.get(folder);
    if (table == null) {
      table = at(folder, childrenIfAllowed(folder));
      known.put(folder, table);
    }
    return table;
  }

  /** A user may be given one folder of a bucket, and nothing above it. */
  private FileStatus[] childrenIfAllowed(Path folder) throws IOException {
    try {
      return files.listStatus(folder);
    } catch (AccessDeniedException | AccessControlException denied) {
      return new FileStatus[0];
    }
  }

  private boolean holdsIcebergMetadata(Path folder) throws IOException {
    return namesOf(files.listStatus(folder)).stream()
        .anyMatch(name -> name.matches("(v\\d+|\\d+-[\\p{XDigit}-]+)(\\.gz)?\\.metadata\\.json.*"));
  }

  private static boolean isInnerFolder(Path folder) {
    return isPartition(folder) || folder.getName().equals("data");
  }

  private static boolean isPartition(Path folder) {
    return folder.getName().contains("=");
  }

  private static Set<String> namesOf(FileStatus[] children) {
    return Arrays.stream(children)
        .map(child -> child.getPath().getName())
        .collect(Collectors.toSet());
  }
}
