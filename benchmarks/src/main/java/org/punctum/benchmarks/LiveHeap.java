package org.punctum.benchmarks;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** Measures the memory that work really holds. It collects garbage all along, so it slows it. */
final class LiveHeap {
  private static final Duration PAUSE = Duration.ofMillis(400);

  private LiveHeap() {}

  static long peakMebibytes(Runnable work) {
    CompletableFuture<Void> running =
        CompletableFuture.runAsync(work, task -> new Thread(task).start());
    long peak = 0;
    while (!running.isDone()) {
      LockSupport.parkNanos(PAUSE.toNanos());
      System.gc();
      long live =
          ManagementFactory.getMemoryPoolMXBeans().stream()
              .filter(pool -> pool.getCollectionUsage() != null)
              .mapToLong(pool -> pool.getCollectionUsage().getUsed())
              .sum();
      peak = Math.max(peak, live);
    }
    running.join();
    return peak >> 20;
  }
}
