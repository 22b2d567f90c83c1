package org.punctum.job.engine;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs tasks on the driver's own threads, as many at a time as an embedded Spark would. */
final class DriverTasks {
  private DriverTasks() {}

  /**
   * Returns each partition's result, in order. After a failure no further task starts. Those that
   * are running finish before it is thrown, so that the caller can remove what they wrote.
   */
  static <T, R> List<R> run(Engine engine, List<T> partitions, Function<T, R> task) {
    if (partitions.size() == 1) {
      return List.of(task.apply(partitions.get(0)));
    }
    Runnable countTask = engine.beginStage(partitions.size());
    AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();
    Function<T, R> unlessFailed =
        partition -> {
          rethrow(firstFailure.get());
          try {
            R result = task.apply(partition);
            countTask.run();
            return result;
          } catch (RuntimeException | Error failure) {
            firstFailure.compareAndSet(null, failure);
            throw failure;
          }
        };
    ExecutorService threads =
        Executors.newFixedThreadPool(
            engine.tasksPerExecutor(), work -> new Thread(work, "punctum-task"));
    try {
      List<CompletableFuture<R>> results =
          partitions.stream()
              .map(one -> CompletableFuture.supplyAsync(() -> unlessFailed.apply(one), threads))
              .toList();
      results.forEach(result -> result.exceptionally(failure -> null).join());
      rethrow(firstFailure.get());
      return results.stream().map(CompletableFuture::join).toList();
    } finally {
      threads.shutdown();
    }
  }

  private static void rethrow(@Nullable Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw (RuntimeException) failure;
    }
  }
}
