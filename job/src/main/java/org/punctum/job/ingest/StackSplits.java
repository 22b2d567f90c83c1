package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.punctum.datasets.detector.array.Box;

/** Packs small stacks into one task and cuts large ones across several. */
final class StackSplits {
  /** Below this a task costs more to start than it takes to run. */
  private static final long FEWEST_PIXELS = 1 << 21;

  /** This makes table files of 512 MB. */
  private static final long MOST_PIXELS = 1 << 27;

  /** Opening a frame costs about as much as this many pixels, which also bounds a task's frames. */
  private static final long FRAME_OVERHEAD = 1 << 11;

  private StackSplits() {}

  /** Returns the pieces of each task: tasks of equal size, a multiple of the cores in number. */
  static List<List<MappedStack>> of(List<MappedStack> pieces, int cores) {
    double total =
        pieces.stream().mapToDouble(piece -> (double) piece.frames() * cost(piece)).sum();
    double rounds = Math.ceil(total / cores / MOST_PIXELS);
    long target = Math.max(FEWEST_PIXELS, (long) Math.ceil(total / cores / rounds));
    List<List<MappedStack>> tasks = new ArrayList<>();
    long room = 0;
    for (MappedStack piece : pieces) {
      long unit = unit(piece, target);
      for (long from = piece.from(); from < piece.to(); ) {
        if (room <= 0) {
          tasks.add(new ArrayList<>());
          room = target;
        }
        long to = Math.min(piece.to(), from + Box.ceilDiv(room, unit * cost(piece)) * unit);
        tasks.get(tasks.size() - 1).add(new MappedStack(piece.stack(), piece.shots(), from, to));
        room -= (to - from) * cost(piece);
        from = to;
      }
    }
    return tasks;
  }

  /** Cuts between signals and between chunks, as far as that leaves the tasks near their size. */
  private static long unit(MappedStack piece, long target) {
    long signal = piece.shots().perSignal();
    long chunk = piece.stack().framesPerChunk();
    long both = signal / ArithmeticUtils.gcd(signal, chunk) * chunk;
    return LongStream.of(both, signal)
        .filter(unit -> unit <= target / cost(piece))
        .findFirst()
        .orElse(1);
  }

  private static long cost(MappedStack piece) {
    return piece.stack().keptPixels() + FRAME_OVERHEAD;
  }
}
