package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.punctum.job.cli.Commands.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

class CalibrateCommandTest {
  /** The paper's masks, 5 % and 5° off, as a German spreadsheet saves them. */
  private static final String FLAWED =
      """
      Mask;a0 amplitude;a0 phase;a1 amplitude;a1 phase
      1;0,483;5;0,844;220
      2;0,932;220;0,437;-5
      3;0,437;-5;0,844;50
      4;0,932;50;0,483;-5
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void simulate() throws IOException {
    Files.writeString(at("flawed.csv"), FLAWED);
    for (String name : new String[] {"known", "sample"}) {
      run(
              "simulate",
              "--signals",
              2,
              "--shape",
              "40x50",
              "--snr",
              40,
              "--seed",
              name.length(),
              "--frame",
              at("flawed.csv"),
              "--output",
              at(name),
              "--truth",
              at(name + "-truth"))
          .expect(0);
    }
  }

  @Test
  void theFittedMasksReconstructWithinHalfADecibelOfTheTrueOnes() {
    Commands.Outcome fit =
        run(
            "calibrate",
            "--input",
            at("known"),
            "--truth",
            at("known-truth"),
            "--output",
            at("fit.csv"));
    assertThat(fit.expect(0).out()).contains("Fitted 4 masks to 2 signals");
    run(
            "reconstruct",
            "--input",
            at("sample"),
            "--frame",
            at("fit.csv"),
            "--estimator",
            "ml",
            "--plan",
            "tiled",
            "--tile-pixels",
            700,
            "--output",
            at("result"))
        .expect(0);
    run(
            "reconstruct",
            "--input",
            at("sample"),
            "--frame",
            at("flawed.csv"),
            "--estimator",
            "ml",
            "--output",
            at("knowing"))
        .expect(0);
    double knowing =
        DuckDb.number("select max(predicted_nmse) from " + DuckDb.table(at("knowing/quality")));
    run(
            "compare",
            "--result",
            at("result"),
            "--truth",
            at("sample-truth"),
            "--max-nmse",
            1.12 * knowing)
        .expect(0);
  }

  @Test
  void anObjectFileServesAsWellAsATruth() throws IOException {
    Path object = SharedFiles.path("measured/lens-fringes/lens_crop_000.jpg");
    run("simulate", "--object", object, "--frame", at("flawed.csv"), "--output", at("lens"))
        .expect(0);
    run("calibrate", "--input", at("lens"), "--object", object, "--output", at("lens.csv"))
        .expect(0);
    // The first a1 is 0.844 at 215° from its a0.
    assertThat(Files.readAllLines(at("lens.csv")).get(1)).contains(",-0.69136", ",-0.48409");
    assertThat(
            run("calibrate", "--input", at("known"), "--object", object, "--output", at("no.csv"))
                .expect(1)
                .err())
        .contains("40x50", "512x658");
  }

  @Test
  void theWrongTruthWritesNothing() {
    Commands.Outcome outcome =
        run(
            "calibrate",
            "--input",
            at("known"),
            "--truth",
            at("sample-truth"),
            "--output",
            at("no.csv"));
    assertThat(outcome.expect(1).err()).contains("do not match the known object");
    assertThat(at("no.csv")).doesNotExist();
  }

  @Test
  void onlyATableOfMasksIsOverwrittenAndOnlyOnRequest() throws IOException {
    Path notes = Files.writeString(at("notes.txt"), "keep me");
    List<Object> calibrate =
        List.of("calibrate", "--input", at("known"), "--truth", at("known-truth"));
    assertThat(run(calibrate, "--output", at("flawed.csv")).expect(1).err())
        .contains("already exists", "--overwrite");
    run(calibrate, "--output", notes, "--overwrite").expect(1);
    assertThat(notes).hasContent("keep me");
  }

  private static Path at(String name) {
    return folder.resolve(name);
  }
}
