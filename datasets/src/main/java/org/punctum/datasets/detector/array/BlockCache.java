package org.punctum.datasets.detector.array;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The blocks of bytes used most recently, within a budget. Evicted buffers are used again. */
final class BlockCache {
  private static final int MAX_SPARE = 256;
  private static final int ENTRY_OVERHEAD = 128;

  private record Key(Object owner, long number) {}

  private static final class Entry {
    final Bytes bytes;
    boolean present;
    long generation;

    Entry(Bytes bytes) {
      this.bytes = bytes;
    }

    long weight() {
      return (long) bytes.array().length + ENTRY_OVERHEAD;
    }
  }

  private long budget;
  private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final Deque<Entry> spare = new ArrayDeque<>();
  private long held;
  private long spared;
  private long generation;

  BlockCache(long budget) {
    this.budget = budget;
  }

  /**
   * Returns a block that is valid until the next call, or null if it was never written.
   *
   * @param loader fills the buffer, and says whether the block exists
   */
  @Nullable Bytes get(Object owner, long number, Predicate<Bytes> loader) {
    Key key = new Key(owner, number);
    Entry entry = entries.get(key);
    if (entry == null) {
      evictWhile(eldest -> held > budget);
      entry = spare.isEmpty() ? new Entry(new Bytes()) : takeSpare();
      entry.present = loader.test(entry.bytes);
      entries.put(key, entry);
      held += entry.weight();
    }
    entry.generation = generation;
    return entry.present ? entry.bytes : null;
  }

  void growTo(long bytes) {
    budget = Math.max(budget, bytes);
  }

  /** Evicts what was not used since the last call, which keeps a stream in few, warm buffers. */
  void age() {
    evictWhile(eldest -> eldest.generation < generation);
    generation++;
  }

  private Entry takeSpare() {
    Entry entry = spare.pop();
    spared -= entry.weight();
    return entry;
  }

  private void evictWhile(Predicate<Entry> condition) {
    for (Iterator<Entry> eldestFirst = entries.values().iterator(); eldestFirst.hasNext(); ) {
      Entry entry = eldestFirst.next();
      if (!condition.test(entry)) {
        return;
      }
      eldestFirst.remove();
      held -= entry.weight();
      if (spare.size() < MAX_SPARE && spared < budget / 4) {
        spare.push(entry);
        spared += entry.weight();
      }
    }
  }
}
