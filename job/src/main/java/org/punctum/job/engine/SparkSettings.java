package org.punctum.job.engine;

import java.util.HashMap;
import java.util.List;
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
import org.punctum.core.contract.UsageException;
import org.punctum.core.text.TypedNumber;

/**
 * Spark's settings: the user's, over spark-submit's, over Punctum's defaults. They are kept as
 * plain text, because loading Spark's own classes for them takes half of a small job's time.
 */
final class SparkSettings {
  private static final Map<String, String> EVERYWHERE =
      Map.of(
          "spark.app.name", "punctum",
          "spark.ui.showConsoleProgress", "false",
          // Noisy floats do not compress, and trying costs more than writing them.
          "spark.rdd.compress", "false",
          "spark.shuffle.compress", "false",
          "spark.shuffle.spill.compress", "false",
          // Spark's writer for few partitions writes every byte twice.
          "spark.shuffle.sort.bypassMergeThreshold", "0");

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

  private static final List<String> AMAZON_VARIABLES =
      List.of("AWS_ACCESS_KEY_ID", "AWS_ENDPOINT_URL");
  private static final String HADOOP_PREFIX = "spark.hadoop.";

  private final Map<String, String> values = new HashMap<>();

  SparkSettings(Map<String, String> chosen) {
    // spark-submit passes its settings as system properties.
    System.getProperties().stringPropertyNames().stream()
        .filter(key -> key.startsWith("spark."))
        .forEach(key -> values.put(key, System.getProperty(key)));
    values.putAll(chosen);
    if (get("spark.master", "local").startsWith("local")) {
      EMBEDDED.forEach(values::putIfAbsent);
    }
    EVERYWHERE.forEach(values::putIfAbsent);
    // A site may default to Kryo, whose bundled version cannot read records.
    values.put("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
  }

  /** Returns the threads of a Spark that runs inside this JVM, or nothing for a cluster. */
  OptionalInt localThreads() {
    Matcher master = LOCAL_MASTER.matcher(get("spark.master", ""));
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
  boolean isOn(String key) {
    String value = get(key, "true");
    if (!value.matches("(?i)true|false")) {
      throw new UsageException(key + " must be true or false, not '" + value + "'.");
    }
    return Boolean.parseBoolean(value);
  }

  double number(String key, double otherwise) {
    String value = get(key, Double.toString(otherwise));
    return TypedNumber.parse(value)
        .orElseThrow(() -> new UsageException(key + " must be a number, not '" + value + "'."));
  }

  JavaSparkContext start() {
    return JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(toSparkConf()));
  }

  /**
   * Returns what Spark would give its tasks. Spark adds to these settings only in the three cases
   * that are left to it.
   */
  Configuration hadoop() {
    if (values.containsKey("spark.submit.deployMode")
        || AMAZON_VARIABLES.stream().anyMatch(System.getenv()::containsKey)
        || SparkSettings.class.getResource("/hive-site.xml") != null) {
      return SparkHadoopUtil.get().newConfiguration(toSparkConf());
    }
    Configuration hadoop = new Configuration();
    values.forEach(
        (key, value) -> {
          if (key.startsWith(HADOOP_PREFIX)) {
            hadoop.set(key.substring(HADOOP_PREFIX.length()), value);
          }
        });
    hadoop.set("io.file.buffer.size", get("spark.buffer.size", "65536"));
    return hadoop;
  }

  private SparkConf toSparkConf() {
    SparkConf conf = new SparkConf(false);
    values.forEach(conf::set);
    return conf;
  }

  private String get(String key, String otherwise) {
    return values.getOrDefault(key, otherwise).strip();
  }
}
