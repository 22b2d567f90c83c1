package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.punctum.integration.Child.LOOPBACK;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** YARN's cluster mode, which fails an application that ends without having started Spark. */
class YarnTest {
  private static final Punctum PUNCTUM = new Punctum(Backend.HDFS);

  private static MiniYARNCluster yarn;
  private static Spark spark;

  @BeforeAll
  static void start() throws Exception {
    spark = Spark.install("4.3");
    YarnConfiguration conf = new YarnConfiguration(Backend.HDFS.conf());
    conf.set(YarnConfiguration.RM_BIND_HOST, LOOPBACK);
    conf.set(YarnConfiguration.NM_BIND_HOST, LOOPBACK);
    conf.set("yarn.scheduler.capacity.root.queues", "default");
    conf.setInt("yarn.scheduler.capacity.root.default.capacity", 100);
    conf.setInt(YarnConfiguration.RM_NM_HEARTBEAT_INTERVAL_MS, 100);
    conf.setFloat(YarnConfiguration.NM_MAX_PER_DISK_UTILIZATION_PERCENTAGE, 100);
    conf.setBoolean(YarnConfiguration.NM_PMEM_CHECK_ENABLED, false);
    conf.setBoolean(YarnConfiguration.NM_VMEM_CHECK_ENABLED, false);
    yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(conf);
    yarn.start();
    assertThat(yarn.waitForNodeManagersToConnect(60_000)).isTrue();
  }

  @AfterAll
  static void stop() {
    yarn.stop();
  }

  @Test
  void aNightWithNothingNewSucceedsLikeTheFirst() throws Exception {
    Path frames = Backend.HDFS.newPath();
    Path truth = Backend.HDFS.newPath();
    Path result = Backend.HDFS.newPath();
    PUNCTUM
        .run("simulate", "--signals", 3, "--shape", "31x40", "--output", frames, "--truth", truth)
        .expect(0);

    for (String outcome : List.of("published", "unchanged")) {
      submit("reconstruct", "--input", frames, "--output", result, "--incremental");
      try (var summary =
          Folders.fileSystem(result, Backend.HDFS.conf()).open(new Path(result, "_summary.json"))) {
        assertThat(new String(summary.readAllBytes(), StandardCharsets.UTF_8))
            .containsPattern("\"outcome\" *: *\"" + outcome);
      }
    }
    PUNCTUM.assertExact(result, truth, 3);
  }

  @Test
  void soDoesACommandThatHasNoUseForSpark() throws Exception {
    submit("--version");
  }

  private static void submit(Object... command) throws Exception {
    Map<String, String> settings = PUNCTUM.sparkSettings();
    for (String key :
        List.of(YarnConfiguration.RM_ADDRESS, YarnConfiguration.RM_SCHEDULER_ADDRESS)) {
      settings.put("spark.hadoop." + key, yarn.getConfig().get(key));
    }
    for (String container : List.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")) {
      spark.environment(LOOPBACK).forEach((name, value) -> settings.put(container + name, value));
    }
    settings.putAll(
        Map.of(
            "spark.submit.deployMode", "cluster",
            "spark.yarn.jars", "local:" + spark.jars(),
            "spark.yarn.stagingDir", Backend.HDFS.newPath().toString(),
            "spark.yarn.report.interval", "200ms",
            "spark.driver.memory", "700m",
            "spark.driver.extraJavaOptions", String.join(" ", Child.SHORT_LIVED),
            "spark.executor.instances", "1",
            "spark.task.cpus", "0.5"));
    try (Child job = spark.submit("yarn", settings, command)) {
      assertThat(job.exitCode()).as(job::log).isZero();
      assertThat(job.log()).contains("final status: SUCCEEDED");
    }
  }
}
