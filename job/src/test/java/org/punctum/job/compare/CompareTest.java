package org.punctum.job.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Commands.Outcome;
import org.punctum.testkit.DuckDb;

/** Both tables are written by DuckDB, with errors that are known in closed form. */
class CompareTest {
  @TempDir Path folder;

  @Test
  void measuresATinyErrorAcrossRunsThatAreCutDifferently() {
    // The result is i·truth·(1 ± 1e-13), so the NMSE is 1e-26.
    String truth = segments(7001, "cos(n)", "sin(3 * n)");
    String result = segments(53, "-sin(3 * n) * g", "cos(n) * g");

    assertThat(compare(result, truth, "--max-nmse", "1.01e-26").expect(0).out())
        .contains("Compared 1 of 1 signal.")
        .containsPattern("Worst NMSE: +(1\\.00.e-26|9\\.99.e-27)");
    assertThat(compare(result, truth, "--max-nmse", "0.99e-26").expect(1).err())
        .contains("1 signal over the NMSE limit of 9.900e-27");
  }

  @Test
  void theOverallErrorWeighsSignalsByEnergyAndEachHasItsOwnPhase() {
    Outcome outcome =
        compare(
            rows(
                "('a', 0, 1, 1, [0.0], [2.0]), ('b', 0, 1, 1, [-3], [0]), ('c', 0, 1, 1, [1], [1])"),
            rows("('a', 0, 1, 1, [1.0], [0.0]), ('b', 0, 1, 1, [3], [0])"));

    assertThat(outcome.expect(0).out().lines())
        .containsExactly(
            "Compared 2 of 2 signals.",
            "Worst NMSE:   1.000e+00 (0.00 dB)",
            "Overall NMSE: 1.000e-01 (-10.00 dB)",
            "Worst signals:",
            "  1.000e+00 (0.00 dB)  a",
            "  0.000e+00  b",
            "Not in the truth, and ignored: 1 signal",
            "  c");
  }

  @Test
  void saysWhyASignalCannotBeCompared() {
    String truth =
        "select unnest(['gone', 'nan', 'short', 'turned', 'twice', 'empty']) signal_id,"
            + " 1 height, 2 width, [1.0, 2.0] re, [0.0, 0.0] im";
    String result =
        rows(
            """
            ('nan', 0, 1, 2, [1, null], [0, 0]), ('short', 1, 1, 2, [2], [0]),
            ('turned', 0, 2, 1, [1, 2], [0, 0]), ('empty', 0, 1, 2, null, null),
            ('twice', 0, 1, 2, [1, 2], [0, 0]), ('twice', 1, 1, 2, [2], [0])
            """);

    Outcome outcome = compare(result, truth).expect(1);

    assertThat(outcome.out())
        .contains(
            "Compared 0 of 6 signals.",
            "Missing from the result: 1 signal",
            "nan: the result has null, NaN or infinite values",
            "short: the result has only 1 of its 2 pixels",
            "empty: the result has only 0 of its 2 pixels",
            "turned: the result is 2x1 and the truth 1x2",
            "twice: the result holds some of its pixels more than once")
        .doesNotContain("NMSE");
    assertThat(outcome.err()).contains("1 signal missing", "5 signals not comparable");
  }

  @Test
  void theTruthMayRepeatItselfOrBeZeroButNotDisagree() {
    String result = rows("(1, 0, 1, 1, [5], [0]), (2, 0, 1, 1, [5], [0]), (3, 0, 1, 1, [5], [0])");
    String truth =
        rows(
            """
            ('1', 0, 1, 1, [5], [0]), ('1', 0, 1, 1, [5], [0]), ('2', 0, 1, 1, [0], [0]),
            ('3', 0, 1, 1, [5], [0]), ('3', 0, 1, 1, [6], [0])
            """);

    assertThat(compare(result, truth, "--max-nmse", "1e9").expect(1).out())
        .contains(
            "0.000e+00  1",
            "Infinity  2: the truth is zero everywhere",
            "3: the truth has rows that disagree");
  }

  @Test
  void refusesWhatIsNoTruth() {
    String one = rows("('a', 0, 1, 1, [1], [0])");
    assertThat(compare(one, one + " limit 0").expect(1).err()).contains("holds no signals");
    assertThat(compare(one, "select 'a' signal_id, 1 mask").expect(1).err())
        .contains("truth.parquet", "no column");
    assertThat(compare(one, one, "--max-nmse", "-30").expect(2).err()).contains("not decibels");
    assertThat(
            Commands.run("compare", "--result", folder.resolve("absent"), "--truth", folder)
                .expect(1)
                .err())
        .contains("absent does not exist");
  }

  private Outcome compare(String result, String truth, String... options) {
    return Commands.run(
        "compare",
        "--result",
        DuckDb.write(result, folder.resolve("result.parquet")),
        "--truth",
        DuckDb.write(truth, folder.resolve("truth.parquet")),
        List.of(options));
  }

  private static String rows(String values) {
    return "select signal_id, \"offset\", height, width, re::double[] re, im::double[] im from"
        + (" (values " + values + ") t(signal_id, \"offset\", height, width, re, im)");
  }

  /** One signal of 200×250 in shuffled runs, from formulas in the index n and g = 1 ± 1e-13. */
  private static String segments(int length, String re, String im) {
    return """
        select 'big' signal_id, min(n) "offset", 200 height, 250 width,
               list(%s order by n) re, list(%s order by n) im
        from (select n, 1 + cos(pi() * n) * 1e-13 g from range(50000) t(n))
        group by n // %s order by hash(min(n))
        """
        .formatted(re, im, length);
  }
}
