package org.punctum.job.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** Lazy iteration for partition functions. */
public final class Iterators {
  private Iterators() {}

  /** Closes a reader when its records run out, or else when Spark ends the task. */
  public static <T> Iterator<T> closing(Iterator<T> records, Runnable close) {
    TaskContext task = TaskContext.get();
    if (task != null) {
      task.addTaskCompletionListener((TaskCompletionListener) ended -> close.run());
    }
    return flatMap(
        List.of(true, false).iterator(),
        first -> {
          if (first) {
            return records;
          }
          close.run();
          return Collections.emptyIterator();
        });
  }

  public static <T> List<T> toList(Iterator<T> records) {
    List<T> list = new ArrayList<>();
    records.forEachRemaining(list::add);
    return list;
  }

  /** Holds one element at a time, where a stream's iterator would buffer each inner stream. */
  public static <A, B> Iterator<B> flatMap(Iterator<A> outer, Function<A, Iterator<B>> expand) {
    return new Iterator<>() {
      private Iterator<B> inner = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!inner.hasNext() && outer.hasNext()) {
          inner = expand.apply(outer.next());
        }
        return inner.hasNext();
      }

      @Override
      public B next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return inner.next();
      }
    };
  }
}
