package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.ForeignFormats;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.parquet.TableFiles.Omission;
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

  private static final String DANGLING = "whose symbolic link leads nowhere";

  /** Hadoop, Spark and Punctum work in these, and they can change while they are listed. */
  private static final Pattern WORK_FOLDERS =
      Pattern.compile("_(temporary|spark_metadata|delta_log|punctum|ingested|damaged|inputs)");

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
    return contentOf(conf, path, link -> {});
  }

  /** Judges in the same way, and tells of the links that lead nowhere. */
  public static Content contentOf(Configuration conf, Path path, Consumer<Path> dangling) {
    List<TableFile> files =
        candidates(
                conf,
                path,
                (why, file) -> {
                  if (why == Omission.DANGLING_LINK) {
                    dangling.accept(file);
                  }
                })
            .stream()
            .filter(
                file ->
                    hasKnownExtension(file) || isParquet(file) || file.hadoopPath().equals(path))
            .toList();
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
    return list(conf, paths, (reason, path) -> {});
  }

  /** Lists in the same way, and gives the reason and the path of each visible file left out. */
  static List<TableFile> list(
      Configuration conf, List<Path> paths, BiConsumer<String, String> leftOut) {
    SortedSet<TableFile> files = new TreeSet<>(ORDER);
    Map<String, String> reasons = new LinkedHashMap<>();
    for (Path path : paths) {
      List<TableFile> found = new ArrayList<>();
      for (TableFile file : visible(conf, path, (reason, other) -> reasons.put(other, reason))) {
        if (hasKnownExtension(file) || file.hadoopPath().equals(path)) {
          found.add(file);
        } else {
          reasons.put(file.path(), "whose extension is not that of a format that Punctum reads");
        }
      }
      if (found.isEmpty()) {
        requireNoDangling(reasons);
        throw new PunctumException(
            ForeignFormats.explain(conf, path)
                .orElse(PathNames.show(path) + " holds no detector files. Check the path."));
      }
      files.addAll(found);
    }
    files.forEach(file -> reasons.remove(file.path()));
    reasons.forEach((path, reason) -> leftOut.accept(reason, path));
    return List.copyOf(files);
  }

  /** Lists the files that a user would see at a path, and reports those that cannot be inputs. */
  static List<TableFile> visible(
      Configuration conf, Path path, BiConsumer<String, String> leftOut) {
    return candidates(
            conf,
            path,
            (why, file) -> {
              switch (why) {
                case DANGLING_LINK -> leftOut.accept(DANGLING, file.toString());
                case UPLOAD -> leftOut.accept("still being copied", file.toString());
                case UNDERSCORE_FOLDER -> {
                  if (!WORK_FOLDERS.matcher(file.getName()).matches()) {
                    TableFiles.list(conf, file, DetectorInputs::hasKnownExtension)
                        .forEach(
                            hidden ->
                                leftOut.accept(
                                    "in a folder whose name begins with _", hidden.path()));
                  }
                }
              }
            })
        .stream()
        .filter(
            file ->
                hasKnownExtension(file)
                    || file.hadoopPath().equals(path)
                    || !file.hadoopPath().getName().startsWith("_"))
        .toList();
  }

  private static void requireNoDangling(Map<String, String> reasons) {
    reasons.forEach(
        (path, reason) -> {
          if (reason.equals(DANGLING)) {
            throw new PunctumException(
                PathNames.show(new Path(path))
                    + " is a link that leads nowhere. Restore its target.");
          }
        });
  }

  /** Returns a folder as it is now, if it is a store. */
  static Optional<TableFile> store(Configuration conf, Path folder) {
    return TableFiles.list(conf, folder, file -> false, DetectorFile.STORE_MARKERS).stream()
        .findFirst();
  }

  private static List<TableFile> candidates(
      Configuration conf, Path path, BiConsumer<Omission, Path> omitted) {
    List<TableFile> files =
        TableFiles.list(conf, path, file -> true, DetectorFile.STORE_MARKERS, omitted);
    if (files.stream().noneMatch(DetectorInputs::hasKnownExtension)) {
      return files;
    }
    List<String> outputs =
        Stream.concat(committedFolders(conf, files), exportFolders(conf, files))
            .filter(folder -> folder.depth() > path.depth())
            .map(folder -> folder + "/")
            .toList();
    return files.stream()
        .filter(file -> outputs.stream().noneMatch(file.path()::startsWith))
        .toList();
  }

  /** A table's files lie in the output's folder, and a result's one level down. */
  private static Stream<Path> committedFolders(Configuration conf, List<TableFile> files) {
    return files.stream()
        .filter(DetectorInputs::isParquet)
        .map(file -> file.hadoopPath().getParent())
        .flatMap(
            folder -> folder.isRoot() ? Stream.of(folder) : Stream.of(folder, folder.getParent()))
        .distinct()
        .filter(folder -> Snapshot.find(conf, folder).isPresent());
  }

  private static Stream<Path> exportFolders(Configuration conf, List<TableFile> files) {
    return files.stream()
        .filter(DetectorInputs::isIndex)
        .map(TableFile::hadoopPath)
        .filter(index -> OpenFiles.begins(conf, index, "signal_id,name,status,"))
        .map(Path::getParent);
  }

  private static boolean isIndex(TableFile file) {
    return file.path().endsWith("/index.csv");
  }

  private static boolean hasKnownExtension(TableFile file) {
    return DetectorFile.hasKnownExtension(file.path());
  }

  private static boolean isParquet(TableFile file) {
    return file.path().toLowerCase(Locale.ROOT).endsWith(".parquet");
  }
}
