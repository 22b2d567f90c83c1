package org.punctum.job.reconstruct;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.optics.Setup;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.Tally.KeptSignal;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Shared;
import org.punctum.job.engine.Splitter;
import org.punctum.job.reconstruct.UpdateRules.Action;
import org.punctum.job.source.FileKeys;
import org.punctum.job.source.FrameIndex;
import org.punctum.job.source.Source;

/**
 * The signals that a run has to look at, beside their rows in the result. Those are the signals of
 * the fresh files, and those that were made from a file that has changed or gone.
 */
final class Increment {
  /** More kept signals are not listed, so that the record stays small. */
  private static final int MOST_KEPT = 1000;

  /** Stands for all files in a set of keys. */
  private static final String ALL_FILES = "";

  private final Engine engine;
  private final Optional<Catalog> catalog;
  private final Partitioned<SignalEntry> signals;
  private final Source.Listing input;
  private @Nullable Shared<UpdateRules> rules;

  /** The signals that were tried and rejected, whose results stay. */
  private final Set<String> failed = new HashSet<>();

  /** A signal as the source has it, or as the result has it, or both. */
  private record Pair(@Nullable SignalEntry signal, @Nullable StoredSignal row)
      implements Serializable {}

  private record Decision(@Nullable SignalEntry signal, @Nullable StoredSignal row, Action action)
      implements Serializable {
    Stream<PendingSignal> pending() {
      return signal == null || (action != Action.REDO && action != Action.TRY)
          ? Stream.empty()
          : Stream.of(
              new PendingSignal(signal, row == null ? null : row.status(), action == Action.TRY));
    }
  }

  /**
   * What a commit does besides solving.
   *
   * @param kept the reasons by id
   * @param resolved the signals that were kept, and need no longer be
   */
  record Remarks(Map<String, String> kept, Set<String> resolved, Map<String, Status> withdrawn)
      implements Serializable {
    static Remarks none() {
      return new Remarks(new TreeMap<>(), new HashSet<>(), new HashMap<>());
    }

    private Remarks plus(Remarks other) {
      other.kept.forEach(this::keep);
      resolved.addAll(other.resolved);
      withdrawn.putAll(other.withdrawn);
      return this;
    }

    private void keep(String id, String reason) {
      if (kept.size() < MOST_KEPT) {
        kept.put(id, reason);
      }
    }

    /** Returns the kept signals, the newest first. */
    List<KeptSignal> appliedTo(List<KeptSignal> before) {
      Map<String, String> all = new LinkedHashMap<>(kept);
      before.stream()
          .filter(one -> !resolved.contains(one.signalId()))
          .forEach(one -> all.putIfAbsent(one.signalId(), one.reason()));
      return all.entrySet().stream()
          .limit(MOST_KEPT)
          .map(one -> new KeptSignal(one.getKey(), one.getValue()))
          .toList();
    }
  }

  /** The work that is left, with the pending signals in a fixed order. */
  record Work(Partitioned<PendingSignal> pending, Remarks remarks) {}

  private Increment(Engine engine, Source.Listing input, Setup setup) {
    this.engine = engine;
    this.input = input;
    catalog = input.index().map(index -> Catalog.scan(engine, index, setup));
    signals =
        catalog
            .map(Catalog::signals)
            .orElseGet(() -> Splitter.of(engine).spread(List.<SignalEntry>of(), none -> 0));
  }

  /** Reads the keys of the fresh files, and of the earlier ones that share signals with them. */
  static Increment scan(
      Engine engine, Source.Listing input, Optional<Snapshot> result, Setup setup) {
    Increment ofFresh = new Increment(engine, input, setup);
    Set<String> needed = result.map(ofFresh::earlierFiles).orElse(Set.of());
    boolean more =
        !needed.isEmpty()
            && input.include(
                path -> needed.contains(ALL_FILES) || needed.contains(FileKeys.ofPath(path)));
    return more ? new Increment(engine, input, setup) : ofFresh;
  }

  /** Returns the catalog, which there is if any signal is pending. */
  Catalog catalog() {
    return catalog.orElseThrow();
  }

  /** Compares the signals with the result as it is now. If there is none, all are pending. */
  Work work(Optional<Snapshot> result) {
    if (result.isEmpty()) {
      return new Work(signals.map(PendingSignal::unknown), Remarks.none());
    }
    Shared<UpdateRules> shared = rules();
    Set<String> given = new HashSet<>(failed);
    Set<String> kept = keptIn(result.get());
    Partitioned<Decision> decisions =
        pairs(result.get()).map(pair -> decide(shared.get(), pair, given));
    return new Work(
        decisions.flatMap(decision -> decision.pending().iterator()),
        decisions.aggregate(task -> remarks(shared.get(), task, kept), Remarks::plus));
  }

  /**
   * Looks for irreplaceable signals among those that a batch has rejected. If there are any, they
   * are pending no longer, and the batch must be solved again without them.
   */
  boolean keepRejected(Batch batch, List<TableFile> quality, long rejected) {
    return failed.addAll(
        batch
            .members()
            .filter(PendingSignal::irreplaceable)
            .map(one -> one.signal().id())
            .cogroup(
                id -> id,
                StoredSignal.read(engine, quality, rejected, r -> r.status() == Status.REJECTED),
                StoredSignal::id,
                rejected)
            .filter(same -> !same.right().isEmpty())
            .flatMap(same -> same.left().iterator())
            .collect());
  }

  /** Returns the keys of the files that the affected signals were made from. */
  private Set<String> earlierFiles(Snapshot result) {
    Shared<UpdateRules> shared = rules();
    Set<String> kept = keptIn(result);
    return pairs(result)
        .aggregate(
            task -> {
              Set<String> keys = new HashSet<>();
              task.forEachRemaining(
                  pair -> {
                    StoredSignal row = pair.row();
                    if (row != null && shared.get().affects(pair.signal(), row)) {
                      // Frames that came for a kept signal are not among its row's files.
                      boolean known = row.knowsItsFiles() && !kept.contains(row.id());
                      keys.addAll(known ? row.paths() : Set.of(ALL_FILES));
                    }
                  });
              return keys;
            },
            (keys, more) -> {
              keys.addAll(more);
              return keys;
            });
  }

  private Partitioned<Pair> pairs(Snapshot result) {
    Shared<UpdateRules> shared = rules();
    long rows =
        index().stream()
            .flatMap(index -> index.groups().stream())
            .mapToLong(FrameIndex.RowGroup::rows)
            .sum();
    // Few ids are cheaper to look for than all rows of the result are to shuffle.
    boolean few = rows <= Partitioned.MOST_RECORDS;
    Shared<HashSet<String>> ids =
        engine.share(new HashSet<>(few ? signals.map(SignalEntry::id).collect() : List.of()));
    long expected = few && shared.get().reread().isEmpty() ? rows : result.record().signals();
    Partitioned<StoredSignal> stored =
        StoredSignal.read(
            engine,
            result.tableFiles(Table.QUALITY),
            expected,
            row ->
                !few
                    || ids.get().contains(row.signalId())
                    || (shared.get().reachesOtherRows()
                        && shared.get().affects(null, StoredSignal.of(row))));
    return signals
        .cogroup(SignalEntry::id, stored, StoredSignal::id, expected)
        .map(same -> new Pair(first(same.left()), first(same.right())));
  }

  private static Decision decide(UpdateRules rules, Pair pair, Set<String> failed) {
    StoredSignal row = pair.row();
    Action action =
        row == null
            ? Action.REDO
            : failed.contains(row.id()) ? Action.KEEP : rules.decide(pair.signal(), row);
    return new Decision(pair.signal(), row, action);
  }

  private static Remarks remarks(UpdateRules rules, Iterator<Decision> all, Set<String> kept) {
    Remarks remarks = Remarks.none();
    all.forEachRemaining(
        decision -> {
          StoredSignal row = decision.row();
          if (row == null || decision.action() == Action.LEAVE) {
            return;
          }
          if (decision.action() == Action.KEEP) {
            remarks.keep(
                row.id(),
                decision.signal() == null ? rules.whyAbsent(row) : UpdateRules.FRAMES_GONE);
          } else if (kept.contains(row.id())) {
            remarks.resolved().add(row.id());
          }
          if (decision.action() == Action.WITHDRAW) {
            remarks.withdrawn().put(row.id(), row.status());
          }
        });
    return remarks;
  }

  private Shared<UpdateRules> rules() {
    if (rules == null) {
      rules = engine.share(UpdateRules.of(input.changes(), index()));
    }
    return Objects.requireNonNull(rules);
  }

  private Optional<FrameIndex> index() {
    return catalog.map(present -> present.frames().index());
  }

  private static Set<String> keptIn(Snapshot result) {
    return result.record().kept().stream()
        .map(KeptSignal::signalId)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static <T> @Nullable T first(List<T> oneOrNone) {
    return oneOrNone.isEmpty() ? null : oneOrNone.get(0);
  }
}
