package org.punctum.job.plan;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Precision;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.text.Plural;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.catalog.SignalShapes;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.Splitter;
import org.punctum.job.export.ExportDrafts;
import org.punctum.job.gather.Gather;
import org.punctum.job.gather.TileGroup;
import org.punctum.job.gather.Tiling;
import org.punctum.job.plan.Router.Route;
import org.punctum.job.source.FrameIndex;

/**
 * Chooses a route for each signal, and runs the routes: {@link WholePlan} for signals that fit a
 * task, and {@link TiledPlan} for the others. Making a plan solves and writes nothing.
 */
public final class Plan {
  /**
   * A shuffle is cheaper than reading by address, if that would decode the source so many times.
   */
  private static final int MOST_REREADS = 4;

  /** A table of fewer values is read by address however its rows lie. */
  private static final long SMALL_TABLE = 1 << 22;

  private static final long LARGEST_PARTITION = 32 << 20;

  private final Engine engine;
  private final Catalog catalog;
  private final SolverSettings settings;
  private final PlanOptions options;
  private final Router router;
  private final Partitioned<SignalEntry> signals;
  private final RouteTotals totals;
  private final WholePlan whole;
  private final Partitioned<SignalEntry> wholeTasks;
  private final boolean scattered;

  /**
   * Where the tasks write.
   *
   * @param skipCorrupt whether a task that meets a corrupt file reports it, instead of failing the
   *     job
   * @param drafts present if signals are to be exported as well
   */
  public record Target(Staging staging, boolean skipCorrupt, @Nullable ExportDrafts drafts)
      implements Serializable {}

  Plan(
      Engine engine,
      Catalog catalog,
      Partitioned<SignalEntry> selected,
      SolverSettings settings,
      PlanOptions options,
      long memory) {
    this.engine = engine;
    this.catalog = catalog;
    this.settings = settings;
    this.options = options;
    List<FrameIndex.RowGroup> groups = catalog.frames().index().groups();
    long fairShare =
        groups.stream().mapToLong(FrameIndex.RowGroup::values).sum() / engine.parallelism();
    router = new Router(options.choice(), settings, precision(), memory, fairShare);
    signals = selected.map(router::admit);
    totals = RouteTotals.of(signals, router);
    whole = new WholePlan(catalog.frames(), settings, memory);
    wholeTasks =
        whole.assign(
            Splitter.of(engine),
            routed(Set.of(Route.UNREAD, Route.BY_ADDRESS)),
            totals.costByFirstGroup(groups.size()));
    long stored =
        totals.groups(Route.BY_ADDRESS).stream().mapToLong(g -> groups.get(g).values()).sum();
    scattered =
        !totals.contiguous()
            && stored > SMALL_TABLE
            && whole.valuesDecoded(wholeTasks) > MOST_REREADS * stored;
  }

  /** Plans {@code selected}, which must come in the same order whenever it is computed. */
  public static Plan of(
      Engine engine,
      Catalog catalog,
      Partitioned<SignalEntry> selected,
      SolverSettings settings,
      PlanOptions options) {
    return new Plan(engine, catalog, selected, settings, options, engine.taskMemory());
  }

  /** Returns the plan as lines for a person to read. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        """
        Plan, for %d tasks at a time with %,d MiB each, in %s:
          whole, read by address  %s
          whole, shuffled         %s
          tiled                   %s
          rejected unread         %s
        The largest signal is %s.""",
        engine.parallelism(),
        router.taskMemory() >> 20,
        precision() == Precision.FLOAT ? "floats" : "doubles",
        summary(scattered ? Set.of() : Set.of(Route.BY_ADDRESS)),
        summary(shuffledRoutes()),
        summary(Set.of(Route.TILED)),
        Plural.of(totals.signals(Route.UNREAD), "signal"),
        totals.largest());
  }

  public SignalShapes shapes() {
    return totals.shapes();
  }

  /** Reconstructs the signals into fresh files, which the caller commits. */
  public Written execute(Target target) {
    if (target.drafts() != null) {
      target.drafts().requireRoom(totals.largest(), precision());
    }
    ResultOutput output =
        new ResultOutput(
            engine.sharedHadoop(), target, catalog.schema(), settings.variance(), settings.mean());
    Written written =
        Written.sum(List.of(runTiled(output), runShuffled(output), runByAddress(output)));
    boolean noPixels = written.files().stream().noneMatch(file -> file.table() == Table.SIGNALS);
    return noPixels ? written.plus(output.writeNoSignals()) : written;
  }

  private Written runByAddress(ResultOutput output) {
    if (count(scattered ? Set.of(Route.UNREAD) : Set.of(Route.UNREAD, Route.BY_ADDRESS)) == 0) {
      return Written.NOTHING;
    }
    try (Progress unused = engine.progress("Reconstructing")) {
      return whole.execute(
          scattered ? wholeTasks.filter(signal -> signal.problem() != null) : wholeTasks, output);
    }
  }

  private Written runShuffled(ResultOutput output) {
    if (count(shuffledRoutes()) == 0) {
      return Written.NOTHING;
    }
    SolverSettings solving = settings;
    try (Progress unused = engine.progress("Reconstructing scattered rows")) {
      return output.write(
          Partitioned.of(
              gather(shuffledRoutes(), Tiling.whole(settings.setup(), precision(), capacity()))),
          (groups, part) -> {
            WholeSolver solver = new WholeSolver(solving, part);
            groups.forEachRemaining(
                all -> solver.solve(all.placement().signal(), () -> all.tiles().get(0).frames()));
          });
    }
  }

  private Written runTiled(ResultOutput output) {
    if (totals.signals(Route.TILED) == 0) {
      return Written.NOTHING;
    }
    Tiling tiling = new Tiling(settings.setup(), precision(), options.tilePixels(), capacity());
    try (Progress unused = engine.progress("Reconstructing in tiles")) {
      return new TiledPlan(settings).execute(engine, gather(Set.of(Route.TILED), tiling), output);
    }
  }

  private JavaRDD<TileGroup> gather(Set<Route> routes, Tiling tiling) {
    BitSet groups = new BitSet();
    routes.forEach(route -> groups.or(totals.groups(route)));
    return Gather.tiles(engine, catalog.frames(), routed(routes).rdd(), groups, tiling);
  }

  private Partitioned<SignalEntry> routed(Set<Route> routes) {
    Router choosing = router;
    return signals.filter(signal -> routes.contains(choosing.route(signal)));
  }

  private Set<Route> shuffledRoutes() {
    return scattered ? Set.of(Route.BY_SHUFFLE, Route.BY_ADDRESS) : Set.of(Route.BY_SHUFFLE);
  }

  private long count(Set<Route> routes) {
    return routes.stream().mapToLong(totals::signals).sum();
  }

  private String summary(Set<Route> routes) {
    long pixels = routes.stream().mapToLong(totals::pixels).sum();
    return String.format(Locale.ROOT, "%s, %,d pixels", Plural.of(count(routes), "signal"), pixels);
  }

  private long capacity() {
    return Math.min(LARGEST_PARTITION, router.taskMemory() / 12);
  }

  private Precision precision() {
    return catalog.schema().precision();
  }
}
