package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.testkit.DuckDb;

/** A bad signal gets a reason that says what is wrong, and the others are reconstructed. */
class BadSignalsTest {
  /** Copies the rows of signal 0 under a new id, through a change of columns and a filter. */
  private record Fault(int id, String change, String keep, String reason) {}

  private static final String LAST = "mask = 2 and \"offset\" = 20";

  private static final List<Fault> FAULTS =
      List.of(
          new Fault(10, "mask as mask", "mask <> 3", "mask 3 is missing"),
          new Fault(
              11, "mask as mask", "not (" + LAST + ")", "mask 2 has values missing from offset 20"),
          new Fault(12, when("intensity[:5]", "intensity"), "true", "missing from offset 25"),
          new Fault(13, when("intensity || [1]", "intensity"), "true", "offset 20 is too long"),
          new Fault(14, when("null", "intensity"), "true", "missing from offset 20"),
          new Fault(15, when("15", "\"offset\""), "true", "disagree at offset 15"),
          new Fault(16, when("-1", "\"offset\""), "true", "offset -1"),
          new Fault(17, when("2147483648", "\"offset\""), "true", "outside the shape"),
          new Fault(18, when("9223372036854775807", "\"offset\""), "true", "below 2^40"),
          new Fault(19, when("31", "width"), "true", "disagree on the shape"),
          new Fault(20, "100000 as height, 100000 as width", "true", "more than its rows hold"),
          new Fault(21, "4294967296 as height, 4294967296 as width", "true", "limit of 2^40"),
          new Fault(22, "-3 as height", "true", "at least 1"),
          new Fault(23, "null as height", "true", "only one of height and width"),
          new Fault(24, when("null", "mask"), "true", "no mask number"),
          new Fault(25, when("5", "mask"), "true", "has a mask 5"),
          new Fault(26, when("0", "mask"), "true", "has a mask 0"),
          new Fault(27, when("-7", "mask"), "true", "mask number -7"),
          new Fault(28, when("2.5::double", "mask"), "true", "not a usable integer"),
          new Fault(
              29, "null as height, null as width, [] as intensity", "true", "no intensities"));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"whole", "tiled"})
  void eachFaultRejectsItsSignalAlone(String plan) {
    String spoilt =
        FAULTS.stream()
            .map(
                fault ->
                    "select * replace (%d as signal_id, %s) from good where signal_id = 0 and %s"
                        .formatted(fault.id(), fault.change(), fault.keep()))
            .collect(Collectors.joining(" union all "));
    Path input =
        DuckDb.write(
            "with good as (%s) from good union all %s union all %s"
                .formatted(
                    Frames.runs(2, 30, 10),
                    spoilt,
                    "(select * replace (null as signal_id) from good limit 1)"),
            folder.resolve("in.parquet"));
    Path result = folder.resolve("result");

    Commands.Outcome outcome =
        Frames.reconstruct(input, result, "--plan", plan, "--tile-pixels", "7").expect(3);

    assertThat(outcome.out()).contains("2 ok", FAULTS.size() + 1 + " rejected");
    Results.assertMatches(result, Frames.truth(2, 30, folder.resolve("truth.parquet")), 1e-25);
    Map<String, Object> reasons = Results.quality(result, "reason");
    for (Fault fault : FAULTS) {
      assertThat((String) reasons.get("" + fault.id())).as("%s", fault).contains(fault.reason());
    }
    assertThat((String) reasons.get("null")).contains("null signal_id");
  }

  @Test
  void aResultOfRejectsOnlyStillOpensAndRejectsCanBeAllowed() {
    Path input =
        DuckDb.write(
            "from (" + Frames.runs(2, 30, 30) + ") where mask < 4", folder.resolve("in.parquet"));
    Path result = folder.resolve("result");

    Frames.reconstruct(input, result, "--allow-rejects").expect(0);

    assertThat(Results.quality(result, "status").values()).containsExactly("rejected", "rejected");
    assertThat(DuckDb.number("select count(*) from " + DuckDb.table(result.resolve("signals"))))
        .isZero();
  }

  private static String when(String value, String column) {
    return "if(" + LAST + ", " + value + ", " + column + ") as " + column;
  }
}
