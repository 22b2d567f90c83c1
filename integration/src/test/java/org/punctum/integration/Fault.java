package org.punctum.integration;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.store.Output;

/** Something that goes wrong at the n-th change that a run makes to its file system. */
final class Fault {
  private static final String ID_KEY = "punctum.test.fault";
  private static final Map<String, Fault> BY_ID = new ConcurrentHashMap<>();

  enum Kind {
    /** The run is dead: this change and all after it do not happen, clean-up included. */
    KILL,
    /** This one change fails. */
    HICCUP,
    /** From here on nothing can be written, though files can be renamed and deleted. */
    FULL_DISK
  }

  private final String id = UUID.randomUUID().toString();
  private final Kind kind;
  private final int at;
  private int changes;
  private boolean struck;
  private Runnable before = () -> {};

  Fault(Kind kind, int at) {
    this.kind = kind;
    this.at = at;
    BY_ID.put(id, this);
  }

  /** Returns no failure but a stall at the n-th change, for as long as {@code meanwhile} takes. */
  static Fault stall(int at, Runnable meanwhile) {
    Fault fault = new Fault(null, at);
    fault.before = meanwhile;
    return fault;
  }

  /**
   * A run that a fault has killed still has its process. This gives its lock one that has ended.
   */
  static void bury(Path output, Configuration conf) throws Exception {
    Process ended = new ProcessBuilder("true").start();
    ended.waitFor();
    Path control = new Path(output, "_punctum");
    for (String name : Folders.names(control, conf)) {
      String dead =
          name.replace("." + ProcessHandle.current().pid() + ".", "." + ended.pid() + ".");
      if (!dead.equals(name)) {
        Folders.fileSystem(control, conf).rename(new Path(control, name), new Path(control, dead));
      }
    }
  }

  static Fault in(Configuration conf) {
    return BY_ID.get(conf.get(ID_KEY));
  }

  /** Returns the Hadoop settings under which a run on this path meets the fault. */
  Map<String, String> settings(Path path) {
    Map<String, String> settings = new HashMap<>(FaultyFileSystem.settings(path));
    settings.put(ID_KEY, id);
    // No heartbeat falls within the test, so the changes are the same each time.
    settings.put(Output.LEASE_KEY, "1h");
    return settings;
  }

  /** Tells whether the run came as far as the fault. */
  synchronized boolean struck() {
    return struck;
  }

  synchronized void beforeChange(boolean needsSpace) throws IOException {
    changes++;
    if (kind == null) {
      if (changes == at) {
        struck = true;
        before.run();
      }
      return;
    }
    struck |= changes >= at;
    boolean fails =
        switch (kind) {
          case KILL -> changes >= at;
          case HICCUP -> changes == at;
          case FULL_DISK -> changes >= at && needsSpace;
        };
    if (fails) {
      throw new IOException(kind == Kind.FULL_DISK ? "No space left on device" : "injected fault");
    }
  }
}
