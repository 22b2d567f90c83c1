package org.punctum.job.cli;

import java.nio.file.Path;
import java.util.List;
import org.punctum.testkit.DuckDb;

/**
 * Intensity tables worked out in SQL from the paper's formula, for {@code --optics reference} with
 * a reference of 1. Tests reshape them with more SQL.
 */
public final class Frames {
  private Frames() {}

  /** One row a pixel: signal_id, k, re, im. */
  private static String pixels(int signals, int length) {
    return """
        select s signal_id, k, sin(1 + 3 * s + 7 * k) re, cos(2 + 5 * s + k * k) im
        from range(%d) a(s), range(%d) b(k)"""
        .formatted(signals, length);
  }

  /** One row a value: signal_id, mask, offset, intensity. */
  public static String values(int signals, int length) {
    return """
        select signal_id, mask, k "offset",
               (p + c * re + d * im) ^ 2 + (c * im - d * re - q) ^ 2 intensity
        from (%s), (select sqrt((1 - 1 / sqrt(3)) / 2) a, -sqrt((1 + 1 / sqrt(3)) / 4) b),
          lateral (values (1, a, 0, b, b), (2, b, b, a, 0), (3, a, 0, -b, -b), (4, -b, -b, a, 0))
          m(mask, p, q, c, d)"""
        .formatted(pixels(signals, length));
  }

  /** One row a run: signal_id, mask, offset, height, width, intensity. */
  public static String runs(int signals, int length, int run) {
    return """
        select signal_id, mask, min("offset") "offset", 1::bigint height, %d::bigint width,
               list(intensity order by "offset") intensity
        from (%s) group by signal_id, mask, "offset" // %d order by 1, 2, 3"""
        .formatted(length, values(signals, length), run);
  }

  public static Path truth(int signals, int length, Path file) {
    return DuckDb.write(
        """
        select signal_id, 0 "offset", 1 height, %d width,
               list(re order by k) re, list(im order by k) im from (%s) group by signal_id"""
            .formatted(length, pixels(signals, length)),
        file);
  }

  public static Commands.Outcome reconstruct(Path input, Path output, String... more) {
    return Commands.run(
        "reconstruct",
        "--optics",
        "reference",
        "--input",
        input,
        "--output",
        output,
        List.of(more));
  }
}
