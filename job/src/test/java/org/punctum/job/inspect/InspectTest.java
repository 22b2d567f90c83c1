package org.punctum.job.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.job.cli.Commands;
import org.punctum.job.engine.Engine;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.Python;
import org.punctum.testkit.SharedFiles;

class InspectTest {
  @TempDir Path folder;

  private static JsonNode inspect(Object... args) throws IOException {
    return new ObjectMapper()
        .readTree(Commands.run("inspect", "--json", List.of(args)).expect(0).out());
  }

  @TestFactory
  Stream<DynamicTest> describesEveryPublicFileAsStored() throws IOException {
    List<String> lines = Files.readAllLines(SharedFiles.path("formats/expected.tsv"));
    return lines.stream().skip(1).map(line -> dynamicTest(line, () -> compare(line.split("\t"))));
  }

  private static void compare(String[] row) throws IOException {
    Path file = SharedFiles.path("formats/" + row[0]);
    JsonNode found = row[1].equals("-") ? inspect(file) : inspect(file, "--dataset", row[1]);
    assertThat(found.get("shape")).hasToString(row[2]);
    assertThat(found.get("dtype").asText()).isEqualTo(row[3]);
    List<String> names = List.of("min", "max", "sum");
    for (int i = 0; i < names.size(); i++) {
      double expected = Double.parseDouble(row[5 + i]);
      assertThat(found.get(names.get(i)).asDouble())
          .isCloseTo(expected, within(1e-14 * Math.abs(expected)));
    }
  }

  @Test
  void showsWhatAMasterHoldsAndFailsForItsMissingData() {
    Path master = SharedFiles.path("formats/hdf5/dls_eiger16m_master_only/ins_8_5.nxs");
    Commands.Outcome outcome = Commands.run("inspect", master).expect(1);
    assertThat(outcome.out()).contains("3600x4362x4148").doesNotContain("\nsum");
    assertThat(outcome.err()).contains("ins_8_5_000001.h5", "missing");
  }

  @Test
  void countsLostValuesByCause() throws Exception {
    Path file = folder.resolve("scan.h5");
    Python.run(
        """
        import sys, h5py, numpy as np
        with h5py.File(sys.argv[1], 'w') as f:
            d = f.create_dataset('entry/data/data', (3, 4, 5), 'u2', chunks=(1, 4, 5))
            d[0] = 7; d[0, 0, :3] = 65535, 65535, 101; d[1] = 0
            f['entry/instrument/detector/saturation_value'] = 100
            f['entry/instrument/detector/pixel_mask'] = np.eye(4, 5, dtype='u4')
        """,
        file);
    JsonNode found = inspect(file);
    assertThat(found.get("sum").asLong()).isEqualTo(17 * 7 + 2 * 65535 + 101);
    assertThat(found.get("lost_values").asLong()).isEqualTo(20 + 2 + 1);
    assertThat(found.get("masked_pixels").asLong()).isEqualTo(4);
    assertThat(found.get("warnings").toString())
        .contains(
            "written for 20 values",
            "marker stands in 2 values",
            "rule out 1 value",
            "in 2 frames",
            "divide 3 frames");
  }

  @Test
  void describesATableAsDuckDbSeesIt() throws IOException {
    Path table =
        DuckDb.write(
            "select s as signal_id, m as mask, [s + m, null, -1.5]::double[] as intensity"
                + " from range(3) a(s), range(1, 5) b(m) where (s, m) <> (2, 4)",
            folder.resolve("table.parquet"));
    JsonNode found = inspect(table);
    assertThat(found.get("signals").asInt()).isEqualTo(3);
    assertThat(found.get("lost_values").asInt()).isEqualTo(11);
    assertThat(found.get("sum").asDouble())
        .isEqualTo(DuckDb.number("select sum(list_sum(intensity)) from " + DuckDb.table(table)));
    assertThat(found.get("warnings").toString()).contains("such as 2: the masks are [1, 2, 3]");
  }

  @Test
  void describesAResult() throws IOException {
    Path result = folder.resolve("result");
    Commands.run(
            "reconstruct",
            "--input",
            SharedFiles.path("cases/bad-signals/input"),
            "--output",
            result)
        .expect(3);
    JsonNode found = inspect(result);
    assertThat(found.get("status").get("rejected").asInt()).isEqualTo(6);
    assertThat(found.get("shape")).hasToString("[3,15,16]");
    assertThat(found.get("warnings").toString()).contains("mask-missing");
  }

  @Test
  void sparkAndTheDriverAgree() throws IOException {
    Path table = SharedFiles.path("cases/layout-scattered-runs/input");
    Engine engine = Commands.engine();
    List<TableFile> files =
        TableFiles.list(engine.hadoop(), new org.apache.hadoop.fs.Path(table.toUri()));
    List<JsonNode> both = new ArrayList<>();
    for (boolean small : List.of(true, false)) {
      Findings findings = new Findings();
      TableInspection.statistics(
              Commands.engine(small),
              files,
              (conf, file) -> SignalContents.ofIntensities(conf, file, TableLayout.STANDARD))
          .describe(findings, "");
      both.add(new ObjectMapper().readTree(findings.json()));
    }
    assertThat(both.get(1)).isEqualTo(both.get(0));
  }

  @Test
  void aSmallFileStartsNoSpark() {
    Engine engine = Commands.engine(true);
    Path file = SharedFiles.path("formats/hdf5/eiger4m_bitshuffle.h5");
    Inspection.of(engine, new org.apache.hadoop.fs.Path(file.toUri()), null, TableLayout.STANDARD)
        .requireComplete();
    assertThat(engine).extracting("context").isNull();
  }
}
