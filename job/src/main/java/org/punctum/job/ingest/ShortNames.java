package org.punctum.job.ingest;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.DetectorFile;

/**
 * Gives each file a short, unique name. That is its stem or, if other files have the same stem, the
 * shortest end of its path that no other file has.
 */
final class ShortNames {
  private final Map<String, Set<String>> pathsByInitial = new HashMap<>();
  private final Map<String, Map<String, Integer>> endingCounts = new HashMap<>();
  private final boolean extensions;

  /** Takes all paths, and whether they end in an extension that names should do without. */
  ShortNames(Stream<String> paths, boolean extensions) {
    this.extensions = extensions;
    paths.forEach(
        path -> pathsByInitial.computeIfAbsent(initial(path), key -> new HashSet<>()).add(path));
  }

  String of(String path) {
    Map<String, Integer> counts = endingCounts.computeIfAbsent(initial(path), this::countEndings);
    return endings(path).stream()
        .filter(ending -> counts.getOrDefault(ending, 0) <= 1)
        .findFirst()
        .orElse(path);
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
