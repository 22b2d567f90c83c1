package org.punctum.job.engine;

import java.net.URI;
import org.apache.logging.log4j.core.config.Configurator;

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
    if (sparkSubmitStartedLogging && !verbose) {
      // Spark replaces a configuration that it takes for the default, and leaves ours alone.
      Configurator.reconfigure(URI.create(OURS));
    }
  }
}
