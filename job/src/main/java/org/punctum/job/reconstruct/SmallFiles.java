package org.punctum.job.reconstruct;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * Chooses the small files of a table that a commit merges. No file is merged unless that doubles
 * its size at least, so a byte is copied only a few times on its way to a large file.
 */
final class SmallFiles {
  static final int MOST_LEFT_ALONE = 15;

  private static final long SMALL_BYTES = 16 << 20;
  private static final long MERGED_BYTES = 2 * SMALL_BYTES;

  /** What any commit may copy. One that writes more may copy as much. */
  private static final long ALLOWED_BYTES = 4 * SMALL_BYTES;

  /** Opening a file takes about as long as copying so much. */
  private static final long OPENING_BYTES = 64 << 10;

  private SmallFiles() {}

  /** Returns groups of two or more files, each of which is to become one. */
  static <T> List<List<T>> toMerge(List<T> files, ToLongFunction<T> length, long writtenBytes) {
    List<T> small =
        files.stream()
            .filter(file -> length.applyAsLong(file) < SMALL_BYTES)
            .sorted(Comparator.comparingLong(length))
            .toList();
    if (small.size() <= MOST_LEFT_ALONE) {
      return List.of();
    }
    int chosen = 0;
    long smaller = 0;
    for (int i = 0; i < small.size(); i++) {
      long bytes = length.applyAsLong(small.get(i));
      if (smaller + bytes + i * OPENING_BYTES > Math.max(ALLOWED_BYTES, writtenBytes)) {
        break;
      }
      chosen = bytes <= smaller ? i + 1 : chosen;
      smaller += bytes;
    }
    List<List<T>> groups = new ArrayList<>();
    long filled = MERGED_BYTES;
    for (T file : small.subList(0, chosen)) {
      if (filled >= MERGED_BYTES) {
        groups.add(new ArrayList<>());
        filled = 0;
      }
      groups.get(groups.size() - 1).add(file);
      filled += length.applyAsLong(file);
    }
    groups.removeIf(group -> group.size() < 2);
    return groups;
  }
}
