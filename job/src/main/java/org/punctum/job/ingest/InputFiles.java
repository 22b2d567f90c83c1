package org.punctum.job.ingest;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CalibrationFrames;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Splitter;
import org.punctum.job.ingest.StackHeader.HeaderResult;
import org.punctum.job.source.InputHistory;

/**
 * The detector files of one run: which of them earlier runs have read, and what is in the others.
 */
final class InputFiles {
  final Engine engine;
  final IngestSettings settings;
  final IngestPlan.Purpose purpose;
  final CalibrationFrames calibration;

  final InputHistory history;
  final GivenNames names;

  /** The paths that earlier runs have read, and that this one need not. */
  final Set<String> earlier;

  /** When all files are grouped again, the earlier ones that cannot be read. */
  final Set<String> gone;

  /** What is wrong with each file that is skipped, by its path. */
  final Map<String, String> corrupt = new TreeMap<>(NumericOrder.NAMES);

  /** The skipped files that the next run opens again, and those that only they link to. */
  final Set<String> retried = new HashSet<>();

  private final Set<String> calibrationFiles;
  private final Set<String> linked = new HashSet<>();
  private final Map<String, TableFile> seen = new LinkedHashMap<>();

  InputFiles(
      Engine engine,
      IngestSettings settings,
      IngestPlan.Purpose purpose,
      InputHistory history,
      GivenNames names,
      Set<String> earlier,
      Set<String> gone) {
    this.purpose = purpose;
    this.engine = engine;
    this.settings = settings;
    this.history = history;
    this.names = names;
    this.earlier = earlier;
    this.gone = gone;
    Map<Role, List<ArrayName>> files = new EnumMap<>(Role.class);
    settings
        .calibration()
        .forEach(
            (role, name) ->
                files.put(
                    role,
                    list(List.of(name.hadoopPath())).stream()
                        .map(path -> new ArrayName(path, name.dataset()))
                        .toList()));
    calibration = new CalibrationFrames(engine.hadoop(), files, settings.corrections());
    calibrationFiles =
        calibration.arrays().stream().map(ArrayName::path).collect(Collectors.toSet());
  }

  /** Returns every file that this run has seen, as it was then, by its path. */
  Map<String, TableFile> seen() {
    return seen;
  }

  void add(TableFile file) {
    seen.put(file.path(), file);
  }

  boolean isCalibration(String path) {
    return calibrationFiles.contains(path);
  }

  /** Lists the detector files of the input, and reports the other files there. */
  List<String> listFrames(GroupingReport report) {
    return list(
        settings.inputs(),
        (reason, path) -> {
          if (!isCalibration(path)) {
            report.leftOut(reason, path);
          }
        });
  }

  /** Lists detector files in numeric order. */
  List<String> list(List<Path> places) {
    return list(places, (reason, path) -> {});
  }

  private List<String> list(List<Path> places, BiConsumer<String, String> leftOut) {
    List<TableFile> files =
        history.recognise(DetectorInputs.list(engine.hadoop(), places, leftOut));
    files.forEach(this::add);
    return files.stream().map(TableFile::path).toList();
  }

  /**
   * Returns the stacks in those of the files that are new. A file that another links to, as a
   * master does to its data files, and a calibration that lies among the frames, hold no frames of
   * their own.
   */
  List<StackHeader> newStacks(List<String> paths) {
    List<HeaderResult> headers =
        headers(
            paths.stream()
                .filter(path -> !earlier.contains(path))
                .map(path -> new ArrayName(path, settings.dataset()))
                .toList());
    Map<String, List<String>> links = new HashMap<>();
    headers.forEach(header -> links.put(header.wanted().path(), header.linkedFiles()));
    Set<String> subordinate = new HashSet<>();
    links.forEach(
        (from, targets) ->
            targets.stream()
                .filter(target -> !links.getOrDefault(target, List.of()).contains(from))
                .forEach(subordinate::add));
    Set<ArrayName> calibrating = new HashSet<>(calibration.arrays());
    return accept(
            headers.stream()
                .filter(header -> !subordinate.contains(header.wanted().path()))
                .filter(
                    header ->
                        header.stack() == null
                            ? paths.size() == 1
                                || !calibrationFiles.contains(header.wanted().path())
                            : !calibrating.contains(header.require().name())
                                || header.require().hasImageKeys())
                .toList())
        .values()
        .stream()
        .toList();
  }

  /** Reads the headers, and notes the files that they link to so that a change in those shows. */
  List<HeaderResult> headers(List<ArrayName> arrays) {
    if (!purpose.previews()) {
      long bytes =
          arrays.stream()
              .flatMap(array -> find(array.path()).stream())
              .mapToLong(TableFile::length)
              .sum();
      Splitter.of(engine).expect(bytes / Float.BYTES);
    }
    List<HeaderResult> headers = HeaderResult.ofAll(engine, arrays, settings.corrections());
    headers.forEach(header -> header.linkedFiles().forEach(this::find));
    headers.forEach(header -> linked.addAll(header.linkedFiles()));
    return headers;
  }

  /** Tells whether a file is there, and one that this run has opened links to it. */
  boolean isLinked(String path) {
    return linked.contains(path) && seen.containsKey(path);
  }

  /**
   * Tells whether an earlier run's file must be read again, because a signal that has a mask in it
   * has gained another. A table has kept the earlier masks, and a result has not.
   */
  boolean rereads(String earlierPath) {
    return !purpose.keepsFrames() && !gone.contains(earlierPath) && find(earlierPath).isPresent();
  }

  /** Looks for a file, without taking it for one of the inputs. */
  boolean exists(String path) {
    return status(path) != null;
  }

  /** Returns a file as it is now, if it exists. */
  Optional<TableFile> find(String path) {
    return Optional.ofNullable(seen.computeIfAbsent(path, this::recognised));
  }

  /** Returns the frames of each array that is wanted. It skips corrupt files, if it may. */
  Map<ArrayName, StackHeader> accept(List<HeaderResult> headers) {
    for (HeaderResult header : headers) {
      if (header.corrupt() && settings.skipCorrupt()) {
        corrupt.put(header.wanted().path(), header.failure());
        retried.add(header.wanted().path());
        retried.addAll(header.linkedFiles());
      }
    }
    calibration.arrays().forEach(array -> retried.remove(array.path()));
    Map<ArrayName, StackHeader> stacks = new LinkedHashMap<>();
    for (HeaderResult header : headers) {
      if (!corrupt.containsKey(header.wanted().path())) {
        StackHeader stack = header.require();
        calibration.requireShape(stack.shape(), stack.name().toString());
        stacks.put(header.wanted(), stack);
        header.linkedFiles().forEach(retried::remove);
      }
    }
    return stacks;
  }

  private @Nullable TableFile recognised(String path) {
    TableFile file = status(path);
    return file == null ? null : history.recognise(List.of(file)).get(0);
  }

  private @Nullable TableFile status(String path) {
    try {
      FileStatus status =
          new Path(path).getFileSystem(engine.hadoop()).getFileStatus(new Path(path));
      return status.isFile()
          ? new TableFile(path, status.getLen(), status.getModificationTime(), Map.of())
          : DetectorInputs.store(engine.hadoop(), new Path(path)).orElse(null);
    } catch (FileNotFoundException e) {
      return null;
    } catch (IOException e) {
      throw new PunctumException(
          "Cannot read " + PathNames.show(new Path(path)) + ": " + e.getMessage(), e);
    }
  }
}
