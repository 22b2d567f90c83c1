package org.punctum.job.engine;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.punctum.datasets.intensity.RowSpan;

/**
 * Divides work into tasks, for every command. Neighbouring rows share a task, and the heaviest
 * tasks get the lowest numbers, so that Spark starts them first. Small work stays on the driver's
 * threads where the {@link Engine} allows that, because starting Spark would add seconds to it.
 *
 * <p>A cost is counted in values: the time to read and solve one intensity, which is a few
 * nanoseconds.
 */
public final class Splitter {
  /** The cost of opening a file and reading its header. */
  public static final long FILE_COST = 1 << 19;

  /** The cost of starting to read a row group. */
  public static final long GROUP_COST = 1 << 16;

  /** The cost of reading the keys of a row. */
  public static final long ROW_COST = 1 << 6;

  /** A lighter task would cost more to start than to run. */
  private static final long LIGHTEST_TASK = 1 << 20;

  /** About a second of work, and 512 MB of floats. */
  private static final long HEAVIEST_TASK = 1 << 27;

  private static final int TASKS_PER_CORE = 4;

  /** With more work than this for each core, starting Spark takes under a fifth of the time. */
  private static final long SMALL_SHARE = 16 * HEAVIEST_TASK;

  private final Engine engine;
  private final boolean mayUseDriver;

  /**
   * Rows that lie together, such as a row group or a stack of frames.
   *
   * @param step the rows that are decoded together, and so had better stay in one task
   */
  public record Extent(long rows, long cost, long step) {}

  private Splitter(Engine engine, boolean mayUseDriver) {
    this.engine = engine;
    this.mayUseDriver = mayUseDriver;
  }

  public static Splitter of(Engine engine) {
    return new Splitter(engine, engine.driverRunsTasks());
  }

  /** Returns a splitter for work that needs Spark whatever its size. */
  public Splitter onSpark() {
    return new Splitter(engine, false);
  }

  /**
   * Returns a splitter for work whose result is so many records, which may be too many for the
   * driver.
   */
  public Splitter yielding(long records) {
    return records > Partitioned.MOST_RECORDS ? onSpark() : this;
  }

  /**
   * Takes an early estimate of the work to come, and starts Spark in the background if that will
   * need it.
   */
  public void expect(long cost) {
    if (!isSmall(cost)) {
      engine.startInBackground();
    }
  }

  /** Spreads whole items over tasks. Within a task they keep their order. */
  public <T> Partitioned<T> spread(List<T> items, ToLongFunction<T> cost) {
    List<Extent> extents =
        items.stream().map(item -> new Extent(1, cost.applyAsLong(item), 1)).toList();
    Splits splits = split(extents);
    List<List<T>> tasks = emptyTasks(splits);
    for (int item = 0; item < items.size(); item++) {
      tasks.get(splits.taskOf(item, 0)).add(items.get(item));
    }
    return partitioned(extents, tasks);
  }

  /**
   * Spreads records again, for work that costs far more than finding them did. On Spark their costs
   * are not known, so they are dealt to a given number of tasks in turn.
   */
  public <T> Partitioned<T> respread(
      Partitioned<T> records, ToLongFunction<T> cost, int tasksOnSpark) {
    return records
        .local()
        .map(items -> spread(items, cost))
        .orElseGet(() -> records.inTurn(tasksOnSpark));
  }

  /** Spreads all the rows of some extents over tasks. A span's group is the index of its extent. */
  public Partitioned<RowSpan> spreadRows(List<Extent> extents) {
    Splits splits = split(extents);
    List<List<RowSpan>> tasks = emptyTasks(splits);
    for (int group = 0; group < extents.size(); group++) {
      for (RowSpan span : splits.cut(new RowSpan(group, 0, extents.get(group).rows(), true))) {
        tasks.get(splits.taskOf(span.group(), span.first())).add(span);
      }
    }
    return partitioned(extents, tasks);
  }

  /** Decides which task gets each row. */
  public Splits split(List<Extent> extents) {
    // A second core is of more use to the compiler than to a second task this light.
    return mayUseDriver && cost(extents) <= HEAVIEST_TASK
        ? Splits.of(extents, Long.MAX_VALUE, Long.MAX_VALUE)
        : forCores(extents, engine.parallelism(), LIGHTEST_TASK);
  }

  /** Sends each record to the task that gets the first of its rows. */
  public <T> Partitioned<T> spreadByRow(
      Partitioned<T> records, List<Extent> extents, Partitioned.Task<T, RowSpan> rowsOf) {
    Splits splits = split(extents);
    Partitioned<T> tasks =
        records.shuffle(
            splits.tasks(),
            record -> {
              RowSpan rows = rowsOf.apply(record);
              return splits.taskOf(rows.group(), rows.first());
            });
    return isSmall(cost(extents)) ? tasks : Partitioned.of(tasks.rdd());
  }

  /**
   * Aims at a few tasks for each core. A step is cut only if it is more than a core's whole share.
   */
  static Splits forCores(List<Extent> extents, int cores, long lightest) {
    long share = cost(extents) / cores;
    return Splits.of(
        extents,
        Math.max(lightest, Math.min(HEAVIEST_TASK, share / TASKS_PER_CORE)),
        Math.max(lightest, Math.min(HEAVIEST_TASK, share)));
  }

  private boolean isSmall(long cost) {
    return mayUseDriver && cost / engine.parallelism() <= SMALL_SHARE;
  }

  private static long cost(List<Extent> extents) {
    return extents.stream().mapToLong(Extent::cost).sum();
  }

  private <T> Partitioned<T> partitioned(List<Extent> extents, List<List<T>> tasks) {
    return isSmall(cost(extents))
        ? Partitioned.onDriver(engine, tasks)
        : Partitioned.onSpark(engine, tasks);
  }

  private static <T> List<List<T>> emptyTasks(Splits splits) {
    return Stream.<List<T>>generate(ArrayList::new).limit(splits.tasks()).toList();
  }

  /** The task of each row. It holds a few numbers for each extent, and can be sent to tasks. */
  public static final class Splits implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int[] firstSplit;
    private final long[] rowsPerSplit;
    private final int[] taskOfSplit;

    private Splits(int[] firstSplit, long[] rowsPerSplit, int[] taskOfSplit) {
      this.firstSplit = firstSplit;
      this.rowsPerSplit = rowsPerSplit;
      this.taskOfSplit = taskOfSplit;
    }

    private static Splits of(List<Extent> extents, long target, long heaviestStep) {
      int[] firstSplit = new int[extents.size()];
      long[] rowsPerSplit = new long[extents.size()];
      List<Long> costs = new ArrayList<>(List.of(0L));
      for (int index = 0; index < extents.size(); index++) {
        Extent extent = extents.get(index);
        long rows = rowsPerSplit(extent, target, heaviestStep);
        long parts = Math.max(1, ceilDiv(extent.rows(), rows));
        long cost = extent.cost() / parts;
        long open = costs.get(costs.size() - 1);
        if (open > 0 && cost > 0 && open + extent.cost() / 2 > target) {
          costs.add(0L);
        }
        firstSplit[index] = costs.size() - 1;
        rowsPerSplit[index] = rows;
        costs.set(firstSplit[index], costs.get(firstSplit[index]) + cost);
        costs.addAll(Collections.nCopies(Math.toIntExact(parts - 1), cost));
      }
      return new Splits(firstSplit, rowsPerSplit, ranks(costs));
    }

    private static long rowsPerSplit(Extent extent, long target, long heaviestStep) {
      long rows = Math.max(1, extent.rows());
      long step = Math.min(extent.step(), rows);
      // A task that starts inside a step may have to decode what lies before its first row.
      boolean cutSteps =
          (double) extent.cost() * (double) step / (double) rows > (double) heaviestStep;
      long parts =
          Math.max(
              1, Math.round((double) extent.cost() / (double) (cutSteps ? heaviestStep : target)));
      long unit = cutSteps ? 1 : step;
      return ceilDiv(ceilDiv(rows, unit), parts) * unit;
    }

    public int tasks() {
      return taskOfSplit.length;
    }

    public int taskOf(int extent, long row) {
      return taskOfSplit[firstSplit[extent] + (int) (row / rowsPerSplit[extent])];
    }

    /** Cuts a span wherever its rows pass to another task. */
    public List<RowSpan> cut(RowSpan span) {
      List<RowSpan> parts = new ArrayList<>();
      long rows = rowsPerSplit[span.group()];
      for (long first = span.first(), end; first < span.end(); first = end) {
        end = Math.min(span.end(), (first / rows + 1) * rows);
        parts.add(new RowSpan(span.group(), first, end, span.mixed()));
      }
      return parts;
    }

    private static int[] ranks(List<Long> costs) {
      List<Integer> heaviestFirst =
          IntStream.range(0, costs.size())
              .boxed()
              .sorted(Comparator.comparing(costs::get, Comparator.reverseOrder()))
              .toList();
      int[] ranks = new int[costs.size()];
      for (int rank = 0; rank < ranks.length; rank++) {
        ranks[heaviestFirst.get(rank)] = rank;
      }
      return ranks;
    }

    private static long ceilDiv(long dividend, long divisor) {
      return (dividend + divisor - 1) / divisor;
    }
  }
}
