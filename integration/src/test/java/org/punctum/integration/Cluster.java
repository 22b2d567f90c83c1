package org.punctum.integration;

import static org.punctum.integration.Child.LOOPBACK;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A standalone master and two workers of one core, each a process of its own. */
final class Cluster implements AutoCloseable {
  /** Spark starts a speculative attempt only on another host than the first. */
  private static final List<String> WORKER_HOSTS = List.of(LOOPBACK, "127.0.0.2");

  private final Spark spark;
  private final String url;
  private final List<Child> daemons = new ArrayList<>();

  Cluster(Spark spark) throws Exception {
    this.spark = spark;
    String port = Integer.toString(Child.freePort());
    url = "spark://" + LOOPBACK + ":" + port;
    Child master =
        spark.start(
            "master.Master",
            LOOPBACK,
            List.of("--host", LOOPBACK, "--port", port, "--webui-port", "0"));
    daemons.add(master);
    master.await("the master", () -> master.log().contains("ALIVE"));
    for (String host : WORKER_HOSTS) {
      String options = "--host " + host + " --webui-port 0 --cores 1 --memory 1g " + url;
      daemons.add(spark.start("worker.Worker", host, List.of(options.split(" "))));
    }
    master.await(
        "two workers",
        () ->
            master.log().lines().filter(line -> line.contains("Registering worker")).count() >= 2);
  }

  Child submit(Map<String, String> settings, Object... command) throws Exception {
    return spark.submit(url, settings, command);
  }

  @Override
  public void close() {
    daemons.forEach(Child::close);
  }
}
