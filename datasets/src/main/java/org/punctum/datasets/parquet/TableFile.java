package org.punctum.datasets.parquet;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * One file of a table, as it was when listed.
 *
 * @param path the qualified Hadoop path
 * @param modified milliseconds since the epoch or, for a folder that counts as one file, a digest
 *     of the names, lengths and times of all its files
 * @param partition the values of the {@code name=value} folders above the file, outermost first; a
 *     null value is left out
 */
public record TableFile(String path, long length, long modified, Map<String, String> partition)
    implements Serializable {
  public TableFile {
    partition =
        partition.isEmpty()
            ? Map.of()
            : Collections.unmodifiableMap(new LinkedHashMap<>(partition));
  }

  public Path hadoopPath() {
    return new Path(path);
  }
}
