package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.punctum.integration.UnluckyFileSystem.Mishap;

/** The jar under spark-submit on a Spark 4.3 cluster whose executors have bad luck. */
class Spark4Test {
  private static final int SIGNALS = 6;

  private static Cluster cluster;

  @BeforeAll
  static void start() throws Exception {
    cluster = new Cluster(Spark.install("4.3"));
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void theTiledPlanOnHdfsOutlivesAnExecutor() throws Exception {
    reconstruct(
        Backend.HDFS, Mishap.DEATH, Map.of(), List.of("--plan", "tiled", "--tile-pixels", "999"));
  }

  @Test
  void theWholePlanOnS3PublishesOneOfTwoSpeculativeAttempts() throws Exception {
    Map<String, String> eager =
        Map.of(
            "spark.speculation", "true",
            "spark.speculation.quantile", "0",
            "spark.speculation.efficiency.enabled", "false",
            "spark.speculation.task.duration.threshold", "1s",
            "spark.locality.wait", "0");
    reconstruct(Backend.S3, Mishap.STRAGGLE, eager, List.of("--plan", "whole"));
  }

  private static void reconstruct(
      Backend backend, Mishap mishap, Map<String, String> more, List<String> plan)
      throws Exception {
    Punctum punctum = new Punctum(backend);
    Path frames = backend.newPath();
    Path truth = backend.newPath();
    Path result = backend.newPath();
    punctum
        .run(
            "simulate",
            "--signals",
            SIGNALS,
            "--shape",
            "61x80",
            "--output",
            frames,
            "--truth",
            truth)
        .expect(0);
    File evidence = Scratch.folder("evidence").toFile();
    Map<String, String> settings = punctum.sparkSettings();
    settings.putAll(UnluckyFileSystem.settings(result, mishap, evidence));
    settings.putAll(more);

    try (Child job =
        cluster.submit(settings, "reconstruct", "--input", frames, "--output", result, plan)) {
      assertThat(job.exitCode()).as(job::log).isZero();
      assertThat(job.log()).contains(SIGNALS + " ok");
    }
    assertThat(new File(evidence, "suffered")).exists();
    punctum.assertExact(result, truth, SIGNALS);
    exportAndReport(punctum, result);
  }

  private static void exportAndReport(Punctum punctum, Path result) throws Exception {
    Configuration conf = punctum.backend().conf();
    Path folder = punctum.backend().newPath();
    List<Object> export =
        List.of("export", "--result", result, "--format", "cxi", "--output", folder);
    punctum.run(export).expect(0);
    List<String> files = Folders.names(folder, conf);
    punctum.run(export, "--overwrite").expect(0);
    assertThat(Folders.names(folder, conf))
        .isEqualTo(files)
        .anyMatch(name -> name.endsWith(".cxi"));
    punctum.run("report", "--result", result).expect(0);
    assertThat(Folders.names(result, conf)).contains("report.html");
  }
}
