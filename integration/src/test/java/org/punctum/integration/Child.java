package org.punctum.integration;

import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.punctum.testkit.SharedFiles;

/** A JVM that a test starts. It is killed when closed, and at the latest when the tests end. */
final class Child implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";

  /** These JVMs live for seconds, so they are set to start quickly. */
  static final List<String> SHORT_LIVED = List.of("-XX:TieredStopAtLevel=1");

  private static final Duration PATIENCE = Duration.ofMinutes(4);

  private final Process process;
  private final Path log;

  private Child(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  static Child java(String name, Map<String, String> environment, List<String> arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(SHORT_LIVED);
    command.add("@" + SharedFiles.checkout().resolve("conf/jvm.options"));
    command.addAll(arguments);
    Path folder = Scratch.folder(name);
    Path log = folder.resolve("log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(environment);
    Child child =
        new Child(builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), log);
    Runtime.getRuntime().addShutdownHook(new Thread(child::close));
    return child;
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Waits for a condition that this process should bring about. */
  void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      boolean couldStillHappen = process.isAlive() && System.nanoTime() - deadline < 0;
      if (condition.call()) {
        return;
      }
      if (!couldStillHappen) {
        fail("waited in vain for %s:%n%s", what, log());
      }
      Thread.sleep(50);
    }
  }

  int exitCode() throws Exception {
    await("the process to end", () -> !process.isAlive());
    return process.exitValue();
  }

  String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Kills the process and its own children, as {@code kill -9} does. */
  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }
}
