package org.punctum.job.ingest;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.OutputKind;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.RowCopy;

/**
 * The {@link ShortNames} that an output has given. They never change, since ids are made of them.
 */
final class GivenNames {
  private static final Pattern SIGNAL_NUMBER = Pattern.compile("/\\d+$");

  private final Configuration conf;
  private final Path output;
  private final Map<String, String> byPath;
  private @Nullable Set<String> unrecorded;

  GivenNames(Configuration conf, Path output, Map<String, String> recorded) {
    this.conf = conf;
    this.output = output;
    byPath = new HashMap<>(recorded);
  }

  /** Returns the names by path. What is put here is recorded. */
  Map<String, String> byPath() {
    return byPath;
  }

  /** Tells whether the output's ids have a name that is not recorded, as none is in format 1. */
  boolean isUnrecorded(String name) {
    if (unrecorded == null) {
      unrecorded = new HashSet<>();
      Snapshot.find(conf, output).ifPresent(this::readIds);
      byPath.values().forEach(unrecorded::remove);
    }
    return unrecorded.contains(name);
  }

  private void readIds(Snapshot snapshot) {
    Table table = snapshot.record().kind() == OutputKind.RESULT ? Table.QUALITY : Table.PLAIN;
    Set<String> names = new HashSet<>();
    for (TableFile file : snapshot.tableFiles(table)) {
      RowCopy.forEachId(
          conf,
          file,
          id -> {
            names.add(id);
            names.add(SIGNAL_NUMBER.matcher(id).replaceFirst(""));
          });
    }
    unrecorded = names;
  }
}
