package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.punctum.testkit.SharedFiles;

/** The same jar on a Spark 3.5 cluster, with its older Scala, Hadoop, Parquet and Jackson. */
class Spark3Test {
  private static final Punctum PUNCTUM = new Punctum(Backend.HDFS);

  private static Cluster cluster;

  @BeforeAll
  static void start() throws Exception {
    cluster = new Cluster(Spark.install("3.5"));
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void theTiledPlanRedoesSignalsInAResultFromSpark4() throws Exception {
    Path frames = Backend.HDFS.newPath();
    Path truth = Backend.HDFS.newPath();
    Path result = Backend.HDFS.newPath();
    List<Object> simulate =
        List.of(
            "simulate", "--shape", "31x40", "--output", frames, "--truth", truth, "--overwrite");
    List<Object> reconstruct =
        List.of("reconstruct", "--input", frames, "--output", result, "--incremental");
    PUNCTUM.run(simulate, "--signals", 3, "--seed", 1).expect(0);
    PUNCTUM.run(reconstruct).expect(0);
    PUNCTUM.run(simulate, "--signals", 5, "--seed", 2).expect(0);

    assertThat(submit(reconstruct, "--plan", "tiled", "--tile-pixels", 500))
        .contains("5 ok", "3 of them redone");
    PUNCTUM.assertExact(result, truth, 5);
  }

  @Test
  void theWholePlanReconstructsAnHdf5ArchiveOnHdfs() throws Exception {
    var shared = SharedFiles.path("cases/raw-archive");
    Path archive = Backend.HDFS.newPath();
    Path result = Backend.HDFS.newPath();
    archive.getFileSystem(Backend.HDFS.conf()).copyFromLocalFile(new Path(shared.toUri()), archive);

    submit(
        List.of("reconstruct", "--input", archive + "/scan.h5", "--output", result, "--centered"),
        List.of("--dark", archive + "/dark.tif", "--flat", archive + "/flat.npy"),
        List.of("--plan", "whole"));
    PUNCTUM
        .run(
            "compare",
            "--result",
            result,
            "--truth",
            archive + "/truth.parquet",
            "--max-nmse",
            1e-5)
        .expect(0);
  }

  private static String submit(Object... command) throws Exception {
    Map<String, String> settings = PUNCTUM.sparkSettings();
    // Many sites choose it for all jobs.
    settings.put("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    try (Child job = cluster.submit(settings, command)) {
      assertThat(job.exitCode()).as(job::log).isZero();
      return job.log();
    }
  }
}
