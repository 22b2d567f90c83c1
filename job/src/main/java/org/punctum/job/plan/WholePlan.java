package org.punctum.job.plan;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Iterators;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Splitter;
import org.punctum.job.source.FrameIndex;
import org.punctum.job.source.FrameReader;

/**
 * The usual plan. A task gets the addresses of some neighbouring signals, and then reads, solves
 * and writes each of them. No pixel is shuffled.
 */
record WholePlan(Catalog.Frames source, SolverSettings settings, long taskMemory)
    implements Serializable {

  /** Assigns each signal to the task of its first row. */
  Partitioned<SignalEntry> assign(
      Splitter splitter, Partitioned<SignalEntry> signals, long[] costByGroup) {
    List<FrameIndex.RowGroup> groups = source.index().groups();
    List<Splitter.Extent> extents =
        IntStream.range(0, groups.size())
            .mapToObj(g -> groups.get(g).extent(costByGroup[g]))
            .toList();
    return splitter.spreadByRow(signals, extents, signal -> signal.spans().get(0));
  }

  Written execute(Partitioned<SignalEntry> tasks, ResultOutput output) {
    return output.write(
        tasks,
        (signals, part) -> {
          try (FrameReader reader = source.open(taskMemory / 4)) {
            Task task = new Task(reader, new WholeSolver(settings, part));
            passes(signals).forEach(task::run);
          }
        });
  }

  /** Estimates how many values the tasks would decode, counting those that they only pass over. */
  long valuesDecoded(Partitioned<SignalEntry> tasks) {
    return tasks.aggregate(this::valuesDecoded, Long::sum);
  }

  /**
   * Follows a task's reader. If it has closed a group, or must go back, it starts at a step again.
   */
  private long valuesDecoded(Iterator<SignalEntry> signals) {
    Map<Integer, Long> rowOfOpenGroup = new LinkedHashMap<>();
    long decoded = 0;
    for (List<SignalEntry> pass : passes(signals)) {
      for (Read read : reads(pass)) {
        RowSpan span = read.span();
        FrameIndex.RowGroup group = source.index().groups().get(span.group());
        long start = span.first() - span.first() % group.step();
        Long row = rowOfOpenGroup.remove(span.group());
        decoded +=
            group.valuesIn(
                span.end() - (row == null || row > span.first() ? start : Math.max(row, start)));
        rowOfOpenGroup.put(span.group(), span.end());
        if (rowOfOpenGroup.size() > FrameReader.MOST_OPEN) {
          rowOfOpenGroup.remove(rowOfOpenGroup.keySet().iterator().next());
        }
      }
    }
    return decoded;
  }

  /**
   * Divides a task's signals into passes, each of as many as memory holds at once. A pass reads
   * forward through the source however its signals are interleaved, so it decodes nothing twice.
   */
  private List<List<SignalEntry>> passes(Iterator<SignalEntry> unordered) {
    List<SignalEntry> signals = Iterators.toList(unordered);
    signals.sort(Comparator.comparing(signal -> signal.spans().get(0), RowSpan.IN_TABLE_ORDER));
    long capacity = taskMemory / 8 / source.index().schema().precision().bytes();
    List<List<SignalEntry>> passes = new ArrayList<>();
    long held = 0;
    for (SignalEntry signal : signals) {
      if (passes.isEmpty() || held + signal.values() > capacity) {
        passes.add(new ArrayList<>());
        held = 0;
      }
      passes.get(passes.size() - 1).add(signal);
      held += signal.values();
    }
    return passes;
  }

  /**
   * Returns the spans of a pass in the source's order, with those that touch joined into one read.
   */
  private static List<Read> reads(List<SignalEntry> pass) {
    SortedMap<RowSpan, Integer> spans = new TreeMap<>(RowSpan.IN_TABLE_ORDER);
    for (int signal = 0; signal < pass.size(); signal++) {
      if (pass.get(signal).problem() == null) {
        for (RowSpan span : pass.get(signal).spans()) {
          spans.put(span, signal);
        }
      }
    }
    List<Read> reads = new ArrayList<>();
    spans.forEach(
        (span, signal) -> {
          Read last = reads.isEmpty() ? null : reads.get(reads.size() - 1);
          if (last == null || last.group != span.group() || last.end != span.first()) {
            last = new Read(span.group());
            reads.add(last);
          }
          last.signalFromRow.put(span.first(), signal);
          last.end = span.end();
        });
    return reads;
  }

  /** Consecutive rows of one group, and the signal of each, by its place in the pass. */
  private static final class Read {
    final int group;
    final NavigableMap<Long, Integer> signalFromRow = new TreeMap<>();
    long end;

    Read(int group) {
      this.group = group;
    }

    RowSpan span() {
      return new RowSpan(group, signalFromRow.firstKey(), end, false);
    }

    int signalAt(long row) {
      return signalFromRow.floorEntry(row).getValue();
    }
  }

  /**
   * Solves each signal as soon as its last row has been read, while its frames are in the cache.
   */
  private final class Task {
    private final FrameReader reader;
    private final WholeSolver solver;
    private final Deque<FrameAssembler> spare = new ArrayDeque<>();

    Task(FrameReader reader, WholeSolver solver) {
      this.reader = reader;
      this.solver = solver;
    }

    void run(List<SignalEntry> pass) {
      long[] rowsLeft = new long[pass.size()];
      @Nullable FrameAssembler[] unfinished = new FrameAssembler[pass.size()];
      for (int index = 0; index < pass.size(); index++) {
        SignalEntry signal = pass.get(index);
        rowsLeft[index] =
            signal.spans().stream().mapToLong(span -> span.end() - span.first()).sum();
        if (signal.problem() != null) {
          solver.reject(signal.label(), signal.problem());
        }
      }
      for (Read read : reads(pass)) {
        for (FrameReader.Segments segment = reader.segments(read.span()); segment.next(); ) {
          int index = read.signalAt(segment.row());
          if (rowsLeft[index] > 0) {
            SignalEntry signal = pass.get(index);
            FrameAssembler frames = unfinished[index] != null ? unfinished[index] : begin(signal);
            rowsLeft[index] = add(signal, frames, segment, rowsLeft[index]);
            unfinished[index] = rowsLeft[index] > 0 ? frames : null;
          }
        }
      }
    }

    /**
     * Returns how many rows the signal still waits for, which is none once it is solved or
     * rejected.
     */
    private long add(
        SignalEntry signal, FrameAssembler frames, FrameReader.Segments segment, long rowsLeft) {
      try {
        frames.add(segment.mask() - source.firstMask(), (int) segment.offset(), segment);
        if (!segment.endsRow() || rowsLeft > 1) {
          return segment.endsRow() ? rowsLeft - 1 : rowsLeft;
        }
        solver.solve(signal.label(), frames::finish);
      } catch (Rejection rejection) {
        solver.reject(signal.label(), rejection.getMessage());
      }
      spare.push(frames);
      return 0;
    }

    private FrameAssembler begin(SignalEntry signal) {
      int blocks = (int) Geometry.of(settings.setup(), signal.shape()).blocks();
      while (!spare.isEmpty() && !spare.element().holds(signal.masks(), blocks)) {
        spare.pop();
      }
      FrameAssembler frames =
          spare.isEmpty()
              ? new FrameAssembler(source.index().schema().precision(), signal.masks(), blocks)
              : spare.pop();
      return frames.begin(source.firstMask(), LongUnaryOperator.identity());
    }
  }
}
