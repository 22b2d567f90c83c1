package org.punctum.integration;

import static org.punctum.integration.Child.LOOPBACK;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.punctum.testkit.SharedFiles;

/** An installation of Spark, laid out from its Maven artifacts. Nothing of Punctum is in it. */
final class Spark {
  private final Path home;
  private final String scala;

  private Spark(Path home, String scala) {
    this.home = home;
    this.scala = scala;
  }

  /** Installs the line 3.5 or 4.3. */
  static Spark install(String line) throws IOException {
    Path home = Scratch.folder("spark-" + line);
    Path jars = Files.createDirectory(home.resolve("jars"));
    Files.createDirectory(home.resolve("conf"));
    Files.createFile(home.resolve("RELEASE"));
    Path list = SharedFiles.checkout().resolve("integration/spark-" + line + "/target/jars.txt");
    for (String jar : Files.readString(list).strip().split(File.pathSeparator, -1)) {
      Files.createSymbolicLink(jars.resolve(Path.of(jar).getFileName()), Path.of(jar));
    }
    return new Spark(home, line.startsWith("3") ? "2.12" : "2.13");
  }

  /** Returns the jar that the build made for spark-submit. */
  static Path punctumJar() throws IOException {
    try (var jars =
        Files.newDirectoryStream(
            SharedFiles.checkout().resolve("job/target"), "punctum-*-spark.jar")) {
      return jars.iterator().next();
    }
  }

  /** Runs what {@code bin/spark-submit} runs, with Punctum's jar. */
  Child submit(String master, Map<String, String> settings, Object... command) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("--master", master));
    arguments.addAll(
        List.of("--properties-file", SharedFiles.checkout() + "/conf/cluster.properties"));
    Map.of(
            "spark.default.parallelism", "2",
            "spark.speculation", "false",
            "spark.ui.enabled", "false",
            "spark.driver.host", LOOPBACK,
            "spark.executor.memory", "700m",
            "spark.executor.cores", "1",
            "spark.executor.extraJavaOptions", String.join(" ", Child.SHORT_LIVED),
            "spark.scheduler.minRegisteredResourcesRatio", "1",
            "spark.cores.max", "2",
            "spark.local.dir", Scratch.folder("shuffle").toString())
        .forEach((key, value) -> arguments.addAll(List.of("--conf", key + "=" + value)));
    settings.forEach((key, value) -> arguments.addAll(List.of("--conf", key + "=" + value)));
    arguments.add(punctumJar().toString());
    arguments.addAll(Punctum.words(command));
    // The script's launcher applies this setting, since it is needed before the JVM starts.
    String extra = settings.getOrDefault("spark.driver.extraClassPath", home.toString());
    return start("SparkSubmit", LOOPBACK, File.pathSeparator + extra, arguments);
  }

  /** Starts a class of {@code org.apache.spark.deploy}, bound to a loopback address. */
  Child start(String deployClass, String address, List<String> arguments) throws IOException {
    return start(deployClass, address, "", arguments);
  }

  private Child start(
      String deployClass, String address, String moreClassPath, List<String> arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "-Xmx1g",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                jars() + moreClassPath,
                "org.apache.spark.deploy." + deployClass));
    command.addAll(arguments);
    return Child.java(deployClass, environment(address), command);
  }

  /** Returns the wildcard for the installation's jars. */
  String jars() {
    return home.resolve("jars") + "/*";
  }

  /** Returns the variables of a process of this Spark that is bound to a loopback address. */
  Map<String, String> environment(String address) {
    return Map.of(
        "SPARK_HOME",
        home.toString(),
        "HADOOP_CONF_DIR",
        home.resolve("conf").toString(),
        "SPARK_SCALA_VERSION",
        scala,
        "SPARK_LOCAL_IP",
        address,
        "SPARK_LOCAL_HOSTNAME",
        address,
        "AWS_EC2_METADATA_DISABLED",
        "true",
        "JAVA_HOME",
        System.getProperty("java.home"));
  }
}
