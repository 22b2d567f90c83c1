package org.punctum.job.plan;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.signal.Precision;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.text.Plural;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.catalog.TableIndex;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.gather.Gather;
import org.punctum.job.gather.TileGroup;
import org.punctum.job.gather.Tiling;
import org.punctum.job.plan.Router.Route;

/** How some signals of a table will be reconstructed. Making a plan solves and writes nothing. */
public final class Plan {
  /** Fetching by address may decode the table so many times over before a shuffle is cheaper. */
  private static final int MOST_REREADS = 4;

  /** A table of fewer values is read by address however its rows lie. */
  private static final long SMALL_TABLE = 1 << 22;

  private static final long LARGEST_PARTITION = 32 << 20;

  private final Engine engine;
  private final Catalog catalog;
  private final SolverSettings settings;
  private final PlanOptions options;
  private final Router router;
  private final JavaRDD<SignalEntry> signals;
  private final RouteTotals census;
  private final WholePlan addressed;
  private final JavaRDD<SignalEntry> dealt;
  private final boolean scattered;

  Plan(
      Engine engine,
      Catalog catalog,
      JavaRDD<SignalEntry> selected,
      SolverSettings settings,
      PlanOptions options,
      long memory) {
    this.engine = engine;
    this.catalog = catalog;
    this.settings = settings;
    this.options = options;
    TableIndex table = catalog.table().inventory();
    long fairShare = table.values() / engine.parallelism();
    router = new Router(options.choice(), settings.estimator(), precision(), memory, fairShare);
    signals = selected.map(router::admit);
    census = RouteTotals.of(signals, router);
    addressed = new WholePlan(catalog.table(), catalog.numbering().first(), settings, memory);
    dealt =
        addressed.deal(
            routed(Set.of(Route.UNREAD, Route.BY_ADDRESS)),
            census.workByFirstGroup(table.groups().size()),
            engine.parallelism());
    long stored =
        census.groups(Route.BY_ADDRESS).stream().mapToLong(g -> table.group(g).values()).sum();
    scattered =
        !census.contiguous()
            && stored > SMALL_TABLE
            && addressed.valuesDecoded(dealt) > MOST_REREADS * stored;
  }

  /** Plans {@code selected}, which must come in the same order whenever it is computed. */
  public static Plan of(
      Engine engine,
      Catalog catalog,
      JavaRDD<SignalEntry> selected,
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
        totals(scattered ? Set.of() : Set.of(Route.BY_ADDRESS)),
        totals(shuffledRoutes()),
        totals(Set.of(Route.TILED)),
        Plural.of(census.signals(Route.UNREAD), "signal"),
        census.largest());
  }

  /** Reconstructs the signals into fresh files, which the caller commits. */
  public Written execute(Staging staging) {
    ResultOutput destination =
        new ResultOutput(engine.sharedHadoop(), staging, catalog.schema(), settings.variance());
    Written written =
        Written.sum(
            List.of(runTiled(destination), runShuffled(destination), runAddressed(destination)));
    boolean noPixels = written.files().stream().noneMatch(file -> file.table() == Table.SIGNALS);
    return noPixels ? written.plus(destination.writeNoSignals()) : written;
  }

  private Written runAddressed(ResultOutput destination) {
    if (count(scattered ? Set.of(Route.UNREAD) : Set.of(Route.UNREAD, Route.BY_ADDRESS)) == 0) {
      return Written.NOTHING;
    }
    try (Progress unused = engine.progress("Reconstructing")) {
      return addressed.execute(
          scattered ? dealt.filter(signal -> signal.problem() != null) : dealt, destination);
    }
  }

  private Written runShuffled(ResultOutput destination) {
    if (count(shuffledRoutes()) == 0) {
      return Written.NOTHING;
    }
    SolverSettings solving = settings;
    try (Progress unused = engine.progress("Reconstructing scattered rows")) {
      return destination.write(
          gather(shuffledRoutes(), Tiling.whole(settings.setup(), precision(), capacity())),
          (stretches, part) -> {
            WholeSolver solver = new WholeSolver(solving, part);
            stretches.forEachRemaining(
                all -> solver.solve(all.placement().signal(), () -> all.tiles().get(0).frames()));
          });
    }
  }

  private Written runTiled(ResultOutput destination) {
    if (census.signals(Route.TILED) == 0) {
      return Written.NOTHING;
    }
    Tiling tiling = new Tiling(settings.setup(), precision(), options.tilePixels(), capacity());
    try (Progress unused = engine.progress("Reconstructing in tiles")) {
      return new TiledPlan(settings)
          .execute(engine, gather(Set.of(Route.TILED), tiling), destination);
    }
  }

  private JavaRDD<TileGroup> gather(Set<Route> routes, Tiling tiling) {
    BitSet groups = new BitSet();
    routes.forEach(route -> groups.or(census.groups(route)));
    return Gather.stretches(catalog, routed(routes), groups, tiling, engine.parallelism());
  }

  private JavaRDD<SignalEntry> routed(Set<Route> routes) {
    Router choosing = router;
    return signals.filter(signal -> routes.contains(choosing.route(signal)));
  }

  private Set<Route> shuffledRoutes() {
    return scattered ? Set.of(Route.BY_SHUFFLE, Route.BY_ADDRESS) : Set.of(Route.BY_SHUFFLE);
  }

  private long count(Set<Route> routes) {
    return routes.stream().mapToLong(census::signals).sum();
  }

  private String totals(Set<Route> routes) {
    long pixels = routes.stream().mapToLong(census::pixels).sum();
    return String.format(Locale.ROOT, "%s, %,d pixels", Plural.of(count(routes), "signal"), pixels);
  }

  private long capacity() {
    return Math.min(LARGEST_PARTITION, router.taskMemory() / 12);
  }

  private Precision precision() {
    return catalog.schema().precision();
  }
}
