package org.punctum.job.engine;

import java.net.URI;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.deploy.SparkHadoopUtil;

/** Keeps the logs of Spark and Hadoop off the terminal unless they are asked for. */
public final class Logs {
  private static final String CONFIGURATION = "log4j2.configurationFile";

  private static final String OURS = String.valueOf(Logs.class.getResource("log4j2.properties"));

  private Logs() {}

  /** Must run before the first logger is made. A Log4j file that the user names is left alone. */
  public static void configure(boolean verbose) {
    if (System.getProperty(CONFIGURATION) != null
        || System.getProperty("log4j.configurationFile") != null) {
      return;
    }
    System.setProperty("punctum.log.level", verbose ? "info" : "off");
    System.setProperty(CONFIGURATION, OURS);
    boolean sparkSubmitStartedLogging = System.getProperty("spark.submit.deployMode") != null;
    if (!sparkSubmitStartedLogging && !verbose) {
      // Hadoop logs through SLF4J, and starting Log4j only to discard that takes 0.2 s.
      System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      System.setProperty("slf4j.internal.verbosity", "WARN");
    }
    if (sparkSubmitStartedLogging && !verbose) {
      // Spark loads its own defaults when it makes its first logger, so that must come first.
      SparkHadoopUtil.get().log();
      Configurator.reconfigure(URI.create(OURS));
    }
  }
}
