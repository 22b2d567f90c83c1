package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.punctum.testkit.DuckDb;

/** Reads results back with DuckDB, so that no code of ours judges our output. */
public final class Results {
  private Results() {}

  /** Returns one column of the quality table by id, having checked that no id comes twice. */
  public static Map<String, Object> quality(Path result, String column) {
    Map<String, Object> byId = new TreeMap<>();
    String sql = "select coalesce(signal_id::varchar, 'null') id, \"%s\" v from %s";
    for (var row : DuckDb.query(sql.formatted(column, DuckDb.table(result.resolve("quality"))))) {
      assertThat(byId).doesNotContainKey((String) row.get("id"));
      byId.put((String) row.get("id"), row.get("v"));
    }
    return byId;
  }

  /**
   * Returns each true signal's NMSE after the best global phase, having checked that the result
   * holds the same pixels in the same shapes, each exactly once.
   */
  public static Map<String, Double> nmse(Path result, Path truth) {
    String pixels =
        """
        select signal_id::varchar id, height, width, "offset" + unnest(range(len(re))) k,
               unnest(re)::double re, unnest(im)::double im from %s""";
    String sql =
        """
        with pairs as materialized (
          select id, k, r.re a, r.im b, t.re c, t.im d
          from (%s) r full join (%s) t using (id, height, width, k)),
        phases as (select id, atan2(sum(a * d - b * c), sum(a * c + b * d)) p from pairs group by id)
        select id, count(*) - count(a + c) + count(*) - count(distinct k) strays,
               sum((a * cos(p) - b * sin(p) - c) ^ 2 + (a * sin(p) + b * cos(p) - d) ^ 2)
                 / sum(c * c + d * d) nmse
        from pairs join phases using (id) group by id"""
            .formatted(
                pixels.formatted(DuckDb.table(result.resolve("signals"))),
                pixels.formatted(DuckDb.table(truth)));
    Map<String, Double> byId = new TreeMap<>();
    for (var row : DuckDb.query(sql)) {
      assertThat(((Number) row.get("strays")).longValue())
          .as("pixels of %s that are missing, repeated or unexpected", row.get("id"))
          .isZero();
      byId.put((String) row.get("id"), (Double) row.get("nmse"));
    }
    assertThat(byId).isNotEmpty();
    return byId;
  }

  public static void assertMatches(Path result, Path truth, double maxNmse) {
    nmse(result, truth).forEach((id, nmse) -> assertThat(nmse).as(id).isLessThan(maxNmse));
  }
}
