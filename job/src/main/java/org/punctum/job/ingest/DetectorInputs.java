package org.punctum.job.ingest;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.PathNames;

/** Finds detector files. In folders and globs they are known by their extensions. */
public final class DetectorInputs {
  private static final Comparator<TableFile> ORDER =
      Comparator.comparing(TableFile::path, NumericOrder.NAMES);

  private DetectorInputs() {}

  /** Tells detector files from a Parquet table, by their names or a single file's first bytes. */
  public static boolean areAt(Configuration conf, Path path) {
    List<TableFile> files = TableFiles.list(conf, path, any -> true);
    if (files.size() == 1 && DetectorFile.isRecognised(conf, files.get(0).hadoopPath())) {
      return true;
    }
    return files.stream().anyMatch(DetectorInputs::hasKnownExtension)
        && files.stream()
            .noneMatch(file -> file.path().toLowerCase(Locale.ROOT).endsWith(".parquet"));
  }

  /** Lists files, the contents of folders and the matches of globs, in numeric order of name. */
  public static List<TableFile> list(Configuration conf, List<Path> paths) {
    SortedSet<TableFile> files = new TreeSet<>(ORDER);
    for (Path path : paths) {
      List<TableFile> found = TableFiles.list(conf, path, DetectorInputs::hasKnownExtension);
      if (found.isEmpty()) {
        throw new PunctumException(
            PathNames.show(path)
                + " holds no detector files. Punctum looks for the extensions of HDF5 (.h5, .nxs,"
                + " .cxi, .mat), TIFF, NPY, PNG and JPEG; name any other file by itself.");
      }
      files.addAll(found);
    }
    return List.copyOf(files);
  }

  private static boolean hasKnownExtension(TableFile file) {
    return DetectorFile.hasKnownExtension(file.hadoopPath());
  }
}
