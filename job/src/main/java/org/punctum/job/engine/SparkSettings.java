package org.punctum.job.engine;

import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.serializer.JavaSerializer;
import org.punctum.core.contract.UsageException;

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

  private static final Pattern LOCAL_MASTER =
      Pattern.compile("local(?:\\[(\\*|\\d+)(?:\\s*,\\s*\\d+)?\\])?");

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

  /** Returns the threads of a Spark that runs inside this JVM, or nothing for a cluster. */
  static OptionalInt localThreads(SparkConf settings) {
    Matcher master = LOCAL_MASTER.matcher(settings.get("spark.master"));
    if (!master.matches()) {
      return OptionalInt.empty();
    }
    String threads = Objects.requireNonNullElse(master.group(1), "1");
    return OptionalInt.of(
        threads.equals("*")
            ? Runtime.getRuntime().availableProcessors()
            : Integer.parseInt(threads));
  }

  /** Reads a setting that is true by default. */
  static boolean isOn(SparkConf settings, String key) {
    String value = settings.get(key, "true").strip();
    if (!value.matches("(?i)true|false")) {
      throw new UsageException(key + " must be true or false, not '" + value + "'.");
    }
    return Boolean.parseBoolean(value);
  }

  static JavaSparkContext start(SparkConf settings) {
    return JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(settings));
  }

  static Configuration hadoop(SparkConf settings) {
    return SparkHadoopUtil.get().newConfiguration(settings);
  }
}
