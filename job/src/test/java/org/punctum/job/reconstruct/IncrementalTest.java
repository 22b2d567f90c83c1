package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.cli.Commands;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Locations;
import org.punctum.job.plan.PlanOptions;
import org.punctum.job.source.TableSource;
import org.punctum.testkit.DuckDb;

class IncrementalTest {
  private Nights nights;

  @BeforeEach
  void begin(@TempDir Path folder) throws IOException {
    nights = new Nights(folder);
  }

  @Test
  void onlyNewSignalsAreReconstructed() throws IOException {
    nights.deliver("monday", "signal_id <= 2");
    run().expect(0);
    var monday = nights.files();
    monday.keySet().removeIf(file -> !file.toString().endsWith(".parquet"));
    nights.deliver("tuesday", "signal_id = 3");

    assertThat(run().expect(0).out()).contains("1 signal: 1 ok", "2 more unchanged");
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:v1");
    assertThat(nights.files()).containsAllEntriesOf(monday);
  }

  @Test
  void aLateMaskCompletesItsSignal() throws IOException {
    nights.deliver("monday", "signal_id <= 3 and not (signal_id >= 2 and mask = 4)");
    run().expect(3);
    assertThat(nights.signals()).isEqualTo("1:v1 2:rejected 3:rejected");
    nights.deliver("tuesday", "signal_id = 2 and mask = 4");

    assertThat(run().expect(0).out()).contains("Still rejected from earlier runs: 1 signal.");
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:rejected");
    JsonNode summary = nights.summary();
    assertThat(summary.get("totals")).hasToString("{\"degraded\":0,\"ok\":2,\"rejected\":1}");
    assertThat(summary.get("replaced").asInt()).isEqualTo(1);
    assertThat(summary.get("unchanged").asInt()).isEqualTo(2);
  }

  @Test
  void aChangedFileReplacesItsSignalsAndNoOthers() throws IOException {
    nights.deliver("odd", "signal_id in (1, 3)");
    nights.deliver("even", "signal_id in (2, 4)");
    nights.reconstruct().expect(0);
    nights.version = 2;
    nights.deliver("even", "signal_id in (2, 4)");

    run().expect(0);
    assertThat(nights.signals()).isEqualTo("1:v1 2:v2 3:v1 4:v2");
  }

  @Test
  void aConflictRejectsASignalUntilItsFileIsRemoved() throws IOException {
    nights.deliver("monday", "signal_id = 1");
    run().expect(0);
    nights.version = 2;
    Path conflict = nights.deliver("tuesday", "signal_id = 1 and mask = 1");
    run().expect(3);
    assertThat(nights.signals()).isEqualTo("1:rejected");

    Files.delete(conflict);
    run().expect(0);
    assertThat(nights.signals()).isEqualTo("1:v1");
  }

  @Test
  void removingInputsNeverRemovesResults() throws IOException {
    Path monday = nights.deliver("monday", "signal_id = 1 or (signal_id = 2 and mask < 4)");
    Path tuesday = nights.deliver("tuesday", "signal_id = 3 or (signal_id = 2 and mask = 4)");
    run().expect(0);

    Files.delete(monday);
    assertThat(run().expect(0).out()).contains("Nothing new: 3 signals unchanged.");
    Files.delete(tuesday);
    run().expect(0);
    nights.deliver("wednesday", "signal_id = 4");
    run().expect(0);
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:v1 4:v1");
  }

  @Test
  void aRerunWithNothingNewChangesNothingButTheSummary() throws IOException {
    nights.deliver("monday", "signal_id <= 2");
    run().expect(0);
    var before = nights.files();

    run().expect(0);
    assertThat(nights.files()).isEqualTo(before);
    assertThat(nights.summary().get("outcome").asText()).isEqualTo("unchanged");
  }

  @Test
  void aRerunWithNothingNewStartsNoSpark() throws IOException {
    nights.deliver("monday", "signal_id <= 2");
    Engine first = Commands.engine(false);
    Engine second = Commands.engine(false);
    Request request =
        new Request(
            new TableSource(Locations.parse(nights.archive.toString(), first.hadoop())),
            Locations.parse(nights.result.toString(), first.hadoop()),
            SolverSettings.of(Setup.of(Ensemble.PSI, Optics.REFERENCE), Estimator.ALGEBRAIC),
            PlanOptions.AUTO,
            WriteMode.INCREMENTAL,
            false,
            0,
            null,
            null);
    Reconstruction.run(first, request);
    Reconstruction.run(second, request);
    assertThat(first).extracting("context").isNotNull();
    assertThat(second).extracting("context").isNull();
  }

  @Test
  void changedSettingsAreRefusedWithTheDifference() throws IOException {
    nights.deliver("monday", "signal_id = 1");
    run().expect(0);
    var before = nights.files();

    assertThat(run("--saturation", 4095).expect(1).err())
        .contains("saturation: was not set, now 4095", "--overwrite");
    assertThat(nights.files()).isEqualTo(before);
    assertThat(nights.summary().get("outcome").asText()).isEqualTo("failed");
    run("--plan", "tiled").expect(0);
    nights.reconstruct("--saturation", 4095, "--overwrite").expect(0);
    run("--saturation", 4095).expect(0);
  }

  @Test
  void theTablesKeepOneSchemaWhenTheInputsDiffer() throws IOException {
    Path monday =
        nights.deliver(
            "monday",
            "signal_id::int as signal_id, mask, intensity, 'Ada' as operator",
            "signal_id = 1");
    run().expect(0);
    Files.delete(monday);
    Path tuesday =
        nights.deliver(
            "tuesday",
            "signal_id, mask, intensity::double[] as intensity, 4.5::double as kelvin",
            "signal_id = 2");
    run().expect(0);
    Files.delete(tuesday);
    nights.deliver(
        "wednesday", "signal_id::int as signal_id, mask, intensity, 3 as Kelvin", "signal_id = 3");
    run().expect(0);

    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:v1");
    assertThat(
            DuckDb.query(
                "select operator, kelvin from " + nights.table("quality") + " order by signal_id"))
        .hasToString(
            "[{operator=Ada, kelvin=null}, {operator=null, kelvin=4.5}, {operator=null, kelvin=3.0}]");
    for (String table : List.of("signals", "quality")) {
      String schemas = nights.table(table).replace("read_parquet", "parquet_schema");
      String distinct =
          "select count(distinct fields) from (select list((name, type) order by name) as fields from %s group by file_name)";
      assertThat(DuckDb.number(distinct.formatted(schemas))).isEqualTo(1);
    }
  }

  @Test
  void aFailureCostsOnlyItsBatch() throws IOException {
    nights.deliver("a", "signal_id <= 4");
    nights.deliver("b", "signal_id in (5, 6)");
    Nights.corruptPixels(nights.archive.resolve("b.parquet"));
    run("--batch-signals", 2).expect(1);
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:v1 4:v1");
    assertThat(nights.summary().get("batches").asInt()).isEqualTo(2);

    nights.deliver("b", "signal_id in (5, 6)");
    assertThat(run().expect(0).out()).contains("2 ok", "4 more unchanged");
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:v1 4:v1 5:v1 6:v1");
  }

  @Test
  void aDryRunPlansOnlyWhatIsPendingAndWritesNothing() throws IOException {
    nights.deliver("monday", "signal_id <= 3");
    assertThat(run("--dry-run").expect(0).out()).contains("3 signals, 9 pixels");
    assertThat(nights.result).doesNotExist();
    run().expect(0);
    var before = nights.files();
    nights.deliver("tuesday", "signal_id in (4, 5)");

    assertThat(run("--dry-run").expect(0).out()).contains("2 signals, 6 pixels");
    assertThat(nights.files()).isEqualTo(before);
  }

  /** Each mask of each signal lies in a random file, and the files arrive one a night. */
  @Test
  void anyOrderOfArrivalGivesEachSignalOnce() throws IOException {
    Random random = new Random(3);
    int files = 4;
    Map<Integer, List<Integer>> nightOfMask = new TreeMap<>();
    for (int signal = 1; signal <= 12; signal++) {
      nightOfMask.put(signal, random.ints(4, 0, 1 + random.nextInt(files)).boxed().toList());
    }
    for (int night = 0; night < files; night++) {
      int tonight = night;
      nights.deliver("night" + night, nightOfMask.values() + "[signal_id][mask] = " + night);
      run("--batch-signals", 5, "--allow-rejects").expect(0);
      String expected =
          nightOfMask.entrySet().stream()
              .filter(signal -> signal.getValue().stream().anyMatch(n -> n <= tonight))
              .map(
                  s ->
                      s.getKey()
                          + (s.getValue().stream().allMatch(n -> n <= tonight)
                              ? ":v1"
                              : ":rejected"))
              .collect(Collectors.joining(" "));
      assertThat(nights.signals()).isEqualTo(expected);
    }
    assertThat(nights.summary().get("totals").get("rejected").asInt()).isZero();
  }

  private Commands.Outcome run(Object... options) {
    return nights.reconstruct(
        Stream.concat(Stream.of("--incremental"), Stream.of(options)).toArray());
  }
}
