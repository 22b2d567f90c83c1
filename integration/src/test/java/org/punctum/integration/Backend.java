package org.punctum.integration;

import static org.punctum.integration.Child.LOOPBACK;

import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.s3a.S3AFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.punctum.job.engine.Logs;
import org.punctum.testkit.SharedFiles;

/** The file systems under test. Each server starts on first use and ends with the tests' JVM. */
enum Backend {
  LOCAL,
  HDFS,
  S3;

  private static final Map<Backend, Server> SERVERS = new HashMap<>();

  private record Server(String root, Map<String, String> settings) {}

  /** Returns a path at which nothing exists yet. */
  Path newPath() throws Exception {
    return new Path(server().root() + "/" + UUID.randomUUID());
  }

  /** Returns the Hadoop settings that a client needs. */
  Map<String, String> settings() throws Exception {
    return server().settings();
  }

  Configuration conf() throws Exception {
    Configuration conf = new Configuration();
    settings().forEach(conf::set);
    return conf;
  }

  private Server server() throws Exception {
    synchronized (SERVERS) {
      if (!SERVERS.containsKey(this)) {
        Logs.configure(false);
        SERVERS.put(
            this,
            switch (this) {
              case LOCAL -> new Server("file:" + Scratch.folder("disk"), Map.of());
              case HDFS -> startHdfs();
              case S3 -> startS3();
            });
      }
      return SERVERS.get(this);
    }
  }

  private static Server startHdfs() throws IOException {
    Configuration conf = new Configuration();
    conf.setBoolean("dfs.namenode.edits.noeditlogchannelflush", true);
    MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, Scratch.folder("hdfs").toFile()).build();
    cluster.waitActive();
    return new Server(
        "hdfs://" + LOOPBACK + ":" + cluster.getNameNodePort(),
        Map.of(
            "dfs.replication", "1",
            // Closing a file otherwise sleeps 400 ms whenever the data node has yet to report.
            "dfs.client.block.write.locateFollowingBlock.initial.delay.ms", "2",
            "dfs.client.block.write.locateFollowingBlock.retries", "14"));
  }

  private static Server startS3() throws Exception {
    System.setProperty("aws.disableEc2Metadata", "true");
    int port = Child.freePort();
    String endpoint = "http://" + LOOPBACK + ":" + port;
    Properties proxy = new Properties();
    proxy.putAll(
        Map.of(
            "s3proxy.endpoint", endpoint,
            "s3proxy.authorization", "aws-v2-or-v4",
            "s3proxy.identity", "dummy-key",
            "s3proxy.credential", "dummy-secret",
            "s3proxy.ignore-unknown-headers", "true",
            "jclouds.provider", "transient",
            "jclouds.identity", "unused",
            "jclouds.credential", "unused"));
    java.nio.file.Path file = Scratch.folder("s3").resolve("s3proxy.properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      proxy.store(out, null);
    }
    String jar = SharedFiles.checkout().resolve("integration/target/s3proxy.jar").toString();
    Child.java(
            "s3proxy",
            Map.of("LOG_LEVEL", "warn"),
            List.of("-jar", jar, "--properties", file.toString()))
        .await("S3Proxy to listen", () -> listens(port));
    // The endpoint, the region and the keys are all explicit, so the client asks nobody else.
    Server server =
        new Server(
            "s3a://punctum",
            Map.of(
                "fs.s3a.endpoint", endpoint,
                "fs.s3a.endpoint.region", "us-east-1",
                "fs.s3a.aws.credentials.provider",
                    "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                "fs.s3a.access.key", "dummy-key",
                "fs.s3a.secret.key", "dummy-secret",
                "fs.s3a.path.style.access", "true",
                "fs.s3a.connection.ssl.enabled", "false",
                "fs.s3a.cross.region.access.enabled", "false",
                // The other reader brings a client of its own, with its own ways to find things.
                "fs.s3a.input.stream.type", "classic",
                "fs.s3a.fast.upload.buffer", "array"));
    createBucket(server);
    return server;
  }

  private static void createBucket(Server server) throws IOException {
    Configuration conf = new Configuration();
    server.settings().forEach(conf::set);
    var files = (S3AFileSystem) new Path(server.root() + "/").getFileSystem(conf);
    files.getS3AInternals().getAmazonS3Client("tests").createBucket(to -> to.bucket("punctum"));
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
