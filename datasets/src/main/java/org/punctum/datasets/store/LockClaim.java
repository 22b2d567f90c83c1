package org.punctum.datasets.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run's request for an output's lock. It is stored as the name of an empty file, so it is never
 * half written.
 *
 * @param processTable equal for two runs only if each can see the other's process
 */
record LockClaim(String run, long pid, String processTable) {
  static final String HEARTBEAT = ".heartbeat";

  private static final Pattern NAME = Pattern.compile("(\\w+)\\.(\\d{1,18})\\.([\\w-]+)\\.lock");
  private static final String THIS_PROCESS_TABLE =
      UUID.nameUUIDFromBytes((machine() + System.getProperty("user.name")).getBytes(UTF_8))
          .toString();

  static LockClaim ofThisProcess(String run) {
    return new LockClaim(run, ProcessHandle.current().pid(), THIS_PROCESS_TABLE);
  }

  static Optional<LockClaim> parse(String fileName) {
    Matcher name = NAME.matcher(fileName);
    return name.matches()
        ? Optional.of(new LockClaim(name.group(1), Long.parseLong(name.group(2)), name.group(3)))
        : Optional.empty();
  }

  String fileName() {
    return run + "." + pid + "." + processTable + ".lock";
  }

  String heartbeatName() {
    return run + HEARTBEAT;
  }

  /** Tells whether the run's process has certainly ended. False proves nothing. */
  boolean isKnownDead() {
    return processTable.equals(THIS_PROCESS_TABLE)
        && (ProcessHandle.of(pid).isEmpty() || isZombie());
  }

  /** Java counts a killed process as alive until its parent collects it. */
  private boolean isZombie() {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/status")).contains("\nState:\tZ");
    } catch (IOException e) {
      return false;
    }
  }

  /** On Linux the boot and the PID namespace, since containers may share a host name. */
  private static String machine() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException e) {
      return ManagementFactory.getRuntimeMXBean().getName().replaceFirst("^\\d+@", "");
    }
  }
}
