package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.text.PathNames;

/** A file, by its qualified path, and perhaps a dataset in it. */
public record ArrayName(String path, @Nullable String dataset) implements Serializable {
  public Path hadoopPath() {
    return new Path(path);
  }

  @Override
  public String toString() {
    return PathNames.show(hadoopPath())
        + (dataset == null || dataset.isEmpty() ? "" : "::" + dataset);
  }
}
