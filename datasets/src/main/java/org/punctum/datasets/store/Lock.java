package org.punctum.datasets.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/**
 * The right to change an output.
 *
 * <p>A run writes its claim and then lists the claims, and holds the lock if it finds only its own.
 * Of two runs the later one must see the earlier, on any file system whose listings are current; no
 * compare-and-set is needed. The rule is that of Burns and Lynch's one-bit mutual exclusion: when
 * two bid at once, the one with the larger id yields.
 *
 * <p>A rival's claim is removed when its process is known to be gone, or when its heartbeat has not
 * changed while we watched for a whole lease. No clocks are compared. A run that was only stalled
 * finds its claim missing at the next {@link #check}.
 */
final class Lock {
  private static final int BEATS_PER_LEASE = 15;

  private final Storage storage;
  private final OutputLayout layout;
  private final LockClaim claim;
  private final Duration lease;
  private final CountDownLatch released = new CountDownLatch(1);
  private final Thread heart = new Thread(this::beat, "punctum-lock");

  private Lock(Storage storage, OutputLayout layout, LockClaim claim, Duration lease) {
    this.storage = storage;
    this.layout = layout;
    this.claim = claim;
    this.lease = lease;
  }

  static Lock acquire(Storage storage, OutputLayout layout, String run, Duration lease)
      throws IOException {
    Lock lock = new Lock(storage, layout, LockClaim.ofThisProcess(run), lease);
    try {
      lock.contend();
    } catch (IOException | RuntimeException e) {
      try {
        lock.release();
      } catch (IOException suppressed) {
        e.addSuppressed(suppressed);
      }
      throw e;
    }
    lock.heart.setDaemon(true);
    lock.heart.start();
    return lock;
  }

  boolean isHeld() throws IOException {
    return storage.exists(file(claim.fileName()));
  }

  /** The fence: to be passed before every change that readers can see. */
  void check() throws IOException {
    if (!isHeld()) {
      throw new PunctumException(
          "This run lost its lock on %s: the folder was deleted, or the run stalled for %s s and"
                  .formatted(PathNames.show(layout.root()), lease.toSeconds())
              + " another took over. Run it again.");
    }
  }

  void release() throws IOException {
    released.countDown();
    try {
      heart.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    remove(claim);
    storage.deleteIfEmpty(layout.control());
  }

  private void contend() throws IOException {
    while (true) {
      storage.write(file(claim.fileName()), new byte[0]);
      List<LockClaim> claims = claims();
      if (claims.equals(List.of(claim))) {
        return;
      }
      claims.remove(claim);
      if (claims.stream().anyMatch(rival -> rival.run().compareTo(claim.run()) < 0)) {
        storage.delete(file(claim.fileName()));
      }
      for (LockClaim rival : claims) {
        outlast(rival);
      }
    }
  }

  /** Returns once the rival's claim is gone, and throws if the rival shows life. */
  private void outlast(LockClaim rival) throws IOException {
    String firstBeat = heartbeat(rival);
    long deadline = System.nanoTime() + lease.toNanos();
    while (!rival.isKnownDead() && System.nanoTime() - deadline < 0) {
      pause();
      String beat = heartbeat(rival);
      if (!storage.exists(file(rival.fileName()))) {
        return;
      }
      if (!beat.isEmpty() && !beat.equals(firstBeat)) {
        throw new PunctumException(
            "Another run (process %s) is writing to %s. Wait for it to end, or stop it."
                .formatted(rival.pid(), PathNames.show(layout.root())));
      }
    }
    remove(rival);
  }

  private List<LockClaim> claims() throws IOException {
    List<LockClaim> claims = new ArrayList<>();
    storage.names(layout.control()).forEach(name -> LockClaim.parse(name).ifPresent(claims::add));
    return claims;
  }

  private String heartbeat(LockClaim rival) {
    try {
      return new String(storage.read(file(rival.heartbeatName())), UTF_8);
    } catch (IOException e) {
      return ""; // Not written yet, or being rewritten.
    }
  }

  private void beat() {
    long interval = lease.toMillis() / BEATS_PER_LEASE;
    try {
      for (long count = 1; !released.await(interval, TimeUnit.MILLISECONDS); count++) {
        try {
          if (isHeld()) {
            storage.write(file(claim.heartbeatName()), Long.toString(count).getBytes(UTF_8));
          }
        } catch (IOException | RuntimeException | FSError e) {
          // The next beat may get through. If none does, the fence keeps the output safe.
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void pause() throws InterruptedIOException {
    try {
      Thread.sleep(lease.toMillis() / BEATS_PER_LEASE / 4);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the lock");
    }
  }

  private void remove(LockClaim stale) throws IOException {
    storage.delete(file(stale.heartbeatName()));
    storage.delete(file(stale.fileName()));
  }

  private Path file(String name) {
    return new Path(layout.control(), name);
  }
}
