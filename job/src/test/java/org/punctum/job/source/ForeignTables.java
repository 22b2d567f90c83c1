package org.punctum.job.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.punctum.job.cli.Frames;
import org.punctum.job.cli.Results;
import org.punctum.testkit.DuckDb;

/** The tables of 3x4 frames that make_tables.py wrote with Arrow, delta-rs and Spark. */
final class ForeignTables {
  private ForeignTables() {}

  static Path unpack(String name, Path folder) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(ForeignTables.class.getResourceAsStream("tables.zip"))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        if (Path.of(entry.getName()).startsWith(name)) {
          Path file = folder.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.copy(zip, file);
        }
      }
    }
    return folder.resolve(name);
  }

  /** Asserts that a result has just these ids, each the 3x4 image of a signal of {@link Frames}. */
  static void assertHolds(Path result, Map<String, Integer> signalsById) {
    String ids =
        signalsById.entrySet().stream()
            .map(pair -> "('%s', %d)".formatted(pair.getKey(), pair.getValue()))
            .collect(Collectors.joining(", "));
    Path lines = Frames.truth(4, 12, result.resolveSibling("lines.parquet"));
    String images =
        """
        select id signal_id, "offset", 3 height, 4 width, re, im
        from %s join (values %s) ids(id, signal_id) using (signal_id)"""
            .formatted(DuckDb.table(lines), ids);
    Results.assertMatches(
        result, DuckDb.write(images, result.resolveSibling("images.parquet")), 1e-25);
  }
}
