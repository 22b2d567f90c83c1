package org.punctum.job.ingest;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.store.Provenance;

/**
 * Gives each file a short, unique name. That is its stem or, if other files have the same stem, the
 * shortest end of its path that no other file has. A name that an earlier run has given stays, and
 * follows its file to another folder.
 */
final class ShortNames {
  private final Map<String, Set<String>> pathsByInitial = new HashMap<>();
  private final Map<String, Map<String, Integer>> endingCounts = new HashMap<>();
  private final Set<String> earlier = new HashSet<>();
  private final GivenNames given;
  private final boolean extensions;

  private ShortNames(
      InputFiles input,
      Collection<String> files,
      Function<String, Optional<String>> pathOfFile,
      boolean extensions) {
    this.extensions = extensions;
    given = input.names;
    for (Provenance.Input file : input.history.recorded()) {
      pathOfFile.apply(file.path()).ifPresent(earlier::add);
    }
    files.stream()
        .filter(file -> input.history.recorded(file).isEmpty())
        .forEach(file -> pathOfFile.apply(file).ifPresent(this::add));
    earlier.forEach(this::add);
    given.byPath().keySet().forEach(this::add);
    input
        .history
        .moves(input.seen())
        .forEach(
            (to, from) ->
                pathOfFile
                    .apply(to)
                    .ifPresent(
                        now ->
                            pathOfFile
                                .apply(from)
                                .map(given.byPath()::get)
                                .ifPresent(name -> given.byPath().putIfAbsent(now, name))));
  }

  /** Names files, without their extensions where that is enough. */
  static ShortNames ofFiles(InputFiles input, Collection<String> files) {
    return new ShortNames(input, files, Optional::of, true);
  }

  /** Names the signals of files, each of which is known by a path too. */
  static ShortNames ofSignals(
      InputFiles input, Collection<String> files, Function<String, Optional<String>> signalOfFile) {
    return new ShortNames(input, files, signalOfFile, false);
  }

  String of(String path) {
    return given.byPath().computeIfAbsent(path, this::choose);
  }

  private void add(String path) {
    pathsByInitial.computeIfAbsent(initial(path), key -> new HashSet<>()).add(path);
  }

  private String choose(String path) {
    Map<String, Integer> counts = endingCounts.computeIfAbsent(initial(path), this::countEndings);
    List<String> endings = List.copyOf(endings(path));
    String unique =
        endings.stream()
            .filter(ending -> counts.getOrDefault(ending, 0) <= 1)
            .findFirst()
            .orElse(path);
    if (earlier.contains(path) && endings.indexOf(unique) > 0) {
      // It may have got a shorter name before the other files came.
      for (int i = endings.indexOf(unique); i >= 0; i--) {
        if (given.isUnrecorded(endings.get(i))) {
          return endings.get(i);
        }
      }
    }
    return unique;
  }

  private Map<String, Integer> countEndings(String initial) {
    Map<String, Integer> counts = new HashMap<>();
    for (String path : pathsByInitial.getOrDefault(initial, Set.of())) {
      endings(path).forEach(ending -> counts.merge(ending, 1, Integer::sum));
    }
    return counts;
  }

  private Set<String> endings(String path) {
    int nameAt = path.lastIndexOf('/') + 1;
    String bare = extensions ? path.substring(0, nameAt) + DetectorFile.stem(new Path(path)) : path;
    Set<String> endings = new LinkedHashSet<>();
    for (int slash = nameAt - 1; slash >= 0; slash = path.lastIndexOf('/', slash - 1)) {
      endings.add(bare.substring(slash + 1));
      endings.add(path.substring(slash + 1));
    }
    return endings;
  }

  /** Only files whose names agree up to the first dot can share an ending. */
  private static String initial(String path) {
    return path.substring(path.lastIndexOf('/') + 1).split("\\.", 2)[0];
  }
}
