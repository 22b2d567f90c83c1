package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

/** {@code reconstruct --estimator sdp}, from table to table. */
class SdpCommandTest {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({"psi, fourier", "psi, direct", "phi, fourier", "phi, direct"})
  void noiselessSignalsComeBack(String ensemble, String optics) {
    List<String> setup = List.of("--ensemble", ensemble, "--optics", optics);
    simulate(setup);
    reconstruct(temp.resolve("frames"), setup).expect(0);
    compare(temp.resolve("truth"), 1e-6);
    assertThat(quality())
        .hasSize(4)
        .allSatisfy(
            row -> {
              assertThat(row).containsEntry("status", "ok").containsEntry("sdp_converged", true);
              assertThat((double) row.get("sdp_gap")).isLessThan(1e-6);
              assertThat((double) row.get("sdp_rank_one_distance")).isLessThan(1e-4);
            });
  }

  /** These frames were computed in NumPy. */
  @ParameterizedTest
  @CsvSource({
    "psi-direct-anchor, --optics direct --anchor 7",
    "psi-direct-smallest, --optics direct",
    "psi-reference, --optics reference",
    "psi-fourier-centered, --centered --anchor 53",
    "phi-fourier-image, --ensemble phi"
  })
  void theSharedCasesComeBack(String name, String flags) {
    Path folder = SharedFiles.path("cases/" + name);
    reconstruct(folder.resolve("input"), List.of(flags.split(" "))).expect(0);
    compare(folder.resolve("truth.parquet"), 1e-12);
  }

  @Test
  void theNoiseIsMeasuredWhenItIsNotGiven() {
    simulate(List.of("--snr", "30"));
    reconstruct(temp.resolve("frames"), List.of()).expect(0);
    compare(temp.resolve("truth"), 3e-3);
    assertThat(quality()).hasSize(4).allMatch(row -> row.get("status").equals("ok"));
  }

  @Test
  void aSolveThatDidNotConvergeSaysSo() {
    simulate(List.of("--snr", "30"));
    reconstruct(temp.resolve("frames"), List.of("--noise-level", "0")).expect(0);
    assertThat(quality())
        .hasSize(4)
        .allSatisfy(
            row -> {
              assertThat(row)
                  .containsEntry("status", "degraded")
                  .containsEntry("sdp_converged", false);
              assertThat((String) row.get("reason")).contains("did not converge");
            });
  }

  private void simulate(List<String> flags) {
    List<Object> tables =
        List.of("--output", temp.resolve("frames"), "--truth", temp.resolve("truth"));
    Commands.run("simulate", "--signals", 4, "--shape", "1x200", tables, flags).expect(0);
  }

  private Commands.Outcome reconstruct(Path input, List<String> flags) {
    return Commands.run(
        "reconstruct", "--estimator", "sdp", "--input", input, "--output", result(), flags);
  }

  private void compare(Path truth, double limit) {
    Commands.run("compare", "--result", result(), "--truth", truth, "--max-nmse", limit).expect(0);
  }

  private List<Map<String, Object>> quality() {
    return DuckDb.query("select * from " + DuckDb.table(result().resolve("quality")));
  }

  private Path result() {
    return temp.resolve("result");
  }
}
