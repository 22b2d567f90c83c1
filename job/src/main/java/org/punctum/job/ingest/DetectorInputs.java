package org.punctum.job.ingest;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.PathNames;

/**
 * Finds detector files. In folders and globs they are known by their extensions, and whatever lies
 * in one of Punctum's own outputs there, such as a result's exports, is passed over.
 */
public final class DetectorInputs {
  private static final Comparator<TableFile> ORDER =
      Comparator.comparing(TableFile::path, NumericOrder.NAMES);

  /** What lies at a path. */
  public enum Content {
    DETECTOR_FILES,
    /** Detector files, and Parquet files too. */
    BOTH,
    /** No detector files: a table, if anything. */
    OTHER
  }

  private DetectorInputs() {}

  /** Judges by the files' names or, for a single file, by its first bytes. */
  public static Content contentOf(Configuration conf, Path path) {
    List<TableFile> files = candidates(conf, path);
    if (files.size() == 1 && DetectorFile.isRecognised(conf, files.get(0).hadoopPath())) {
      return Content.DETECTOR_FILES;
    }
    if (files.stream().noneMatch(DetectorInputs::hasKnownExtension)) {
      return Content.OTHER;
    }
    return files.stream().anyMatch(DetectorInputs::isParquet)
        ? Content.BOTH
        : Content.DETECTOR_FILES;
  }

  /** Lists files, the contents of folders and the matches of globs, in numeric order of name. */
  public static List<TableFile> list(Configuration conf, List<Path> paths) {
    SortedSet<TableFile> files = new TreeSet<>(ORDER);
    for (Path path : paths) {
      List<TableFile> found =
          candidates(conf, path).stream()
              .filter(file -> hasKnownExtension(file) || file.hadoopPath().equals(path))
              .toList();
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

  private static List<TableFile> candidates(Configuration conf, Path path) {
    List<TableFile> files =
        TableFiles.list(conf, path, file -> hasKnownExtension(file) || isParquet(file));
    if (files.stream().noneMatch(DetectorInputs::hasKnownExtension)) {
      return files;
    }
    // A table's files lie in the output's folder, and a result's one level down.
    List<String> outputs =
        files.stream()
            .filter(DetectorInputs::isParquet)
            .map(file -> file.hadoopPath().getParent())
            .distinct()
            .flatMap(folder -> Stream.of(folder, folder.getParent()))
            .filter(folder -> folder != null && folder.depth() > path.depth())
            .distinct()
            .filter(folder -> Snapshot.find(conf, folder).isPresent())
            .map(folder -> folder + "/")
            .toList();
    return files.stream()
        .filter(file -> outputs.stream().noneMatch(file.path()::startsWith))
        .toList();
  }

  private static boolean hasKnownExtension(TableFile file) {
    return DetectorFile.hasKnownExtension(file.hadoopPath());
  }

  private static boolean isParquet(TableFile file) {
    return file.path().toLowerCase(Locale.ROOT).endsWith(".parquet");
  }
}
