package org.punctum.datasets.store;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.contract.Version;
import org.punctum.datasets.text.PathNames;

/**
 * A folder that this run alone is writing. Opening it takes the lock and repairs what a killed run
 * left. Closing it discards whatever was not committed and gives up the lock.
 */
public abstract sealed class Output implements AutoCloseable permits TableOutput, ResultStore {
  /** The Hadoop setting for how long a silent run keeps its lock. */
  public static final String LEASE_KEY = "punctum.lock.lease";

  private static final long DEFAULT_LEASE_SECONDS = 30;

  private final String run = Workspace.newId();
  private final Storage storage;
  private final OutputLayout layout;
  private final OutputKind kind;
  private final WriteMode mode;
  private final Lock lock;
  private final boolean madeFolder;
  private @Nullable RunRecord record;
  private @Nullable InputLog inputLog;
  private boolean salvaged;
  private boolean continuing;
  private boolean unswept;
  private int scratchFolders;

  Output(Configuration conf, Path path, OutputKind kind, WriteMode mode) {
    this.kind = kind;
    this.mode = mode;
    WritePolicy admission;
    try {
      storage = Storage.of(conf, path);
      layout = new OutputLayout(storage.qualify(path));
      admission = new WritePolicy(storage, layout, kind, mode);
      admission.checkEarly();
      madeFolder = !storage.exists(layout.root());
      lock = acquireLock(conf);
    } catch (IOException | FSError e) {
      throw failure(path, e);
    }
    try {
      RecordFile.Found found = recover();
      record = found.record().orElse(null);
      admission.check(found, storage.names(layout.root()));
      salvage(found);
      continuing = mode == WriteMode.INCREMENTAL;
    } catch (IOException | FSError | RuntimeException e) {
      close();
      throw e instanceof RuntimeException unchecked ? unchecked : failure(path, e);
    }
  }

  private Lock acquireLock(Configuration conf) throws IOException {
    try {
      return Lock.acquire(storage, layout, run, lease(conf));
    } catch (IOException | FSError full) {
      // The last run's summary would pass for this one's.
      ifPossible(() -> storage.delete(layout.summary()));
      throw full;
    }
  }

  /** Gives up a commit whose record is torn, or a first one that has lost some of its bytes. */
  private void salvage(RecordFile.Found found) throws IOException {
    if (record != null
        && mode == WriteMode.INCREMENTAL
        && new Snapshot(storage, layout, record).isCutShort()) {
      record = null;
    }
    if (record == null || found.torn() > 0) {
      salvaged = new Salvage(storage, layout, lock).keepOnly(Optional.ofNullable(record));
    }
  }

  /** Says what was moved away when the output was opened, if anything was. */
  public final Optional<String> salvageNote() {
    return Optional.of(
            "The last commit was incomplete, as after a power cut, so its work is done again. Its"
                + " files are now in %s; delete that folder once the output is whole."
                    .formatted(PathNames.show(layout.damaged())))
        .filter(note -> salvaged);
  }

  /** Refuses what opening the output would, writing nothing, and returns what a run continues. */
  static Optional<Snapshot> preview(
      Configuration conf,
      Path path,
      OutputKind kind,
      WriteMode mode,
      Function<Provenance, Map<String, String>> settings) {
    OutputLayout layout = new OutputLayout(path);
    try {
      new WritePolicy(Storage.of(conf, path), layout, kind, mode).checkEarly();
    } catch (IOException e) {
      throw Snapshot.unreadable(path, e);
    }
    Optional<Snapshot> base =
        Snapshot.find(conf, path).filter(any -> mode == WriteMode.INCREMENTAL);
    base.map(Snapshot::provenance)
        .ifPresent(
            last -> WritePolicy.checkSettings(layout, last.settings(), settings.apply(last)));
    return base;
  }

  public final Path path() {
    return layout.root();
  }

  public final Staging staging() {
    return new Staging(layout.workspace(run));
  }

  /** Returns the record that the next commit adds to: none for a new or overwritten output. */
  public final Optional<RunRecord> base() {
    return continuing ? Optional.ofNullable(record) : Optional.empty();
  }

  /** Returns what the {@link #base} was made from. */
  public final Optional<Provenance> provenance() {
    return base().map(inputLog()::provenance);
  }

  private InputLog inputLog() {
    if (inputLog == null) {
      inputLog =
          base().map(last -> new Snapshot(storage, layout, last).inputLog()).orElse(InputLog.EMPTY);
    }
    return inputLog;
  }

  /** Refuses, with the difference, settings that are not those of the {@link #base}. */
  public final void requireSameSettings(Map<String, String> settings) {
    base().ifPresent(base -> WritePolicy.checkSettings(layout, base.settings(), settings));
  }

  /**
   * Publishes {@code added} beside the files of the {@link #base}, less {@code removed}. If this
   * throws, the output is as it was. Files staged and not named here are discarded.
   *
   * @param provenance of the whole output, earlier runs' inputs included
   * @param complete false if this run has more batches to commit
   */
  public final void commit(
      Collection<StagedFile> added,
      Collection<StagedFile> removed,
      Provenance provenance,
      Tally tally,
      boolean complete) {
    if (unswept) {
      throw failure(layout.root(), new IOException("the last batch's old files cannot be deleted"));
    }
    InputLog log;
    RunRecord next;
    try {
      if (base().isEmpty()) {
        // What was exported is of another result, even where it has the same inputs.
        lock.check();
        storage.delete(layout.exportState());
      }
      log = inputLog().update(provenance, storage, staging());
      List<StagedFile> files = new ArrayList<>(base().map(RunRecord::files).orElse(List.of()));
      files.removeAll(new HashSet<>(removed));
      files.removeIf(file -> file.table() == Table.INPUTS);
      files.addAll(added);
      files.addAll(log.files());
      next =
          new RunRecord(
              RunRecord.FORMAT_VERSION,
              kind,
              Version.current(),
              record == null ? 1 : record.commit() + 1,
              run,
              Instant.now().toString(),
              complete,
              // A single run has nothing old to lose. After a nightly one, inputs may be deleted.
              record != null || mode == WriteMode.INCREMENTAL,
              new TreeMap<>(provenance.settings()),
              new TreeMap<>(tally.counts()),
              tally.kept(),
              log.newest().inputs(),
              log.newest().names(),
              provenance.skipped(),
              provenance.origins(),
              files,
              lengths(files));
    } catch (IOException | FSError e) {
      throw failure(layout.root(), e);
    }
    try {
      new Commit(storage, layout, layout.workspace(run), lock)
          .run(Optional.ofNullable(record), next);
    } catch (IOException | FSError e) {
      // A store may carry out a rename and still fail to say so.
      if (!recoverIfPossible().equals(Optional.of(next))) {
        throw failure(layout.root(), e);
      }
    }
    record = next;
    inputLog = log;
    continuing = true;
    unswept = recoverIfPossible().isEmpty();
    if (kind == OutputKind.RESULT && mode != WriteMode.INCREMENTAL) {
      discardIngested(provenance.inputs());
    }
  }

  /** Publishes the files as the run's only, or last, commit. */
  public final void commit(Collection<StagedFile> added, Provenance provenance) {
    commit(added, List.of(), provenance, Tally.NONE, true);
  }

  private Map<String, Long> lengths(List<StagedFile> files) throws IOException {
    Workspace workspace = layout.workspace(run);
    Map<String, Long> staged = storage.lengths(workspace.pending());
    Map<String, Long> earlier = base().map(RunRecord::lengths).orElse(Map.of());
    Map<String, Long> lengths = new TreeMap<>();
    for (StagedFile file : files) {
      Long length = staged.getOrDefault(workspace.staged(file).getName(), earlier.get(file.name()));
      if (length != null) {
        lengths.put(file.name(), length);
      }
    }
    return lengths;
  }

  /** Never throws: what it cannot clear away, the next run will. */
  @Override
  public final void close() {
    if (scratchFolders > 0) {
      ifPossible(() -> storage.delete(layout.scratch(run)));
    }
    recoverIfPossible();
    ifPossible(
        () -> {
          if (!lock.isHeld()) {
            new Recovery(storage, layout, lock).retreat(layout.workspace(run));
          }
        });
    ifPossible(lock::release);
    if (madeFolder) {
      ifPossible(() -> storage.deleteIfEmpty(layout.root()));
    }
  }

  /**
   * Replaces the summary, unless there is no committed output for it to lie in. If it cannot be
   * written, the old one goes all the same.
   */
  final void replaceSummary(Object summary) {
    try {
      if (record != null && lock.isHeld()) {
        try {
          publishSummary(summary);
        } catch (IOException | FSError full) {
          storage.delete(layout.summary());
          storage.delete(layout.workspace(run).pending());
          publishSummary(summary);
        }
      }
    } catch (IOException | FSError e) {
      throw failure(layout.summary(), e);
    }
  }

  private void publishSummary(Object summary) throws IOException {
    Path draft = layout.workspace(run).draftSummary();
    storage.write(draft, RecordFile.json(summary));
    storage.replace(draft, layout.summary());
  }

  final Path nextScratchFolder() {
    return new Path(layout.scratch(run), Integer.toString(scratchFolders++));
  }

  /**
   * A table that release 0.1.0 kept in the result is out of date now, unless it was this run's
   * input.
   */
  private void discardIngested(List<Provenance.Input> inputs) {
    if (inputs.stream()
        .noneMatch(input -> input.path().contains("/" + OutputLayout.INGESTED + "/"))) {
      ifPossible(
          () -> {
            lock.check();
            storage.delete(layout.ingested());
          });
    }
  }

  private RecordFile.Found recover() throws IOException {
    return new Recovery(storage, layout, lock).run();
  }

  private Optional<RunRecord> recoverIfPossible() {
    try {
      return recover().record();
    } catch (IOException | FSError | RuntimeException e) {
      return Optional.empty(); // Left to the next run.
    }
  }

  private interface Chore {
    void run() throws IOException;
  }

  private static void ifPossible(Chore chore) {
    try {
      chore.run();
    } catch (IOException | FSError | RuntimeException e) {
      // Left to the next run.
    }
  }

  private static Duration lease(Configuration conf) {
    long millis;
    try {
      millis =
          conf.getTimeDuration(
              LEASE_KEY, DEFAULT_LEASE_SECONDS, TimeUnit.SECONDS, TimeUnit.MILLISECONDS);
    } catch (NumberFormatException e) {
      millis = 0;
    }
    if (millis <= 0) {
      throw new UsageException(
          LEASE_KEY + " must be a time such as 30s or 5m, not '" + conf.get(LEASE_KEY) + "'.");
    }
    return Duration.ofMillis(millis);
  }

  /** Hadoop reports a full local disk as an {@link FSError}. */
  private static PunctumException failure(Path path, Throwable cause) {
    Throwable reason =
        cause instanceof FSError && cause.getCause() != null ? cause.getCause() : cause;
    return new PunctumException(
        "Cannot write to %s: %s. Check its free space and permissions, then run again."
            .formatted(PathNames.show(path), reason.getMessage()),
        cause);
  }
}
