package org.punctum.job.engine;

import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.serializer.JavaSerializer;

/** The Spark settings that Punctum chooses where the user has not. */
final class SparkSettings {
  private static final Map<String, String> EVERYWHERE =
      Map.of(
          "spark.app.name", "punctum",
          "spark.ui.showConsoleProgress", "false",
          // Noisy floats do not compress, and trying costs more than writing them.
          "spark.rdd.compress", "false",
          "spark.shuffle.compress", "false",
          "spark.shuffle.spill.compress", "false");

  private static final Map<String, String> EMBEDDED =
      Map.of(
          "spark.master", "local[*]",
          "spark.ui.enabled", "false",
          // A laptop's host name often does not resolve, and nothing outside needs to connect.
          "spark.driver.host", "127.0.0.1",
          "spark.driver.bindAddress", "127.0.0.1",
          "spark.broadcast.compress", "false",
          "spark.shuffle.checksum.enabled", "false",
          "spark.metrics.staticSources.enabled", "false",
          "spark.ui.retainedTasks", "100");

  private SparkSettings() {}

  /** Returns the user's settings over spark-submit's, over the defaults. */
  static SparkConf with(Map<String, String> chosen) {
    SparkConf settings = new SparkConf();
    chosen.forEach(settings::set);
    if (settings.get("spark.master", "local").startsWith("local")) {
      EMBEDDED.forEach(settings::setIfMissing);
    }
    EVERYWHERE.forEach(settings::setIfMissing);
    // A site may default to Kryo, whose bundled version cannot read records.
    return settings.set("spark.serializer", JavaSerializer.class.getName());
  }

  static JavaSparkContext start(SparkConf settings) {
    return JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(settings));
  }

  static Configuration hadoop(SparkConf settings) {
    return SparkHadoopUtil.get().newConfiguration(settings);
  }
}
