package org.punctum.job.source;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFormats;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.store.Provenance.Skipped;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Splitter;

/** The files of a table. Those that the result has read are opened only if it asks for them. */
final class TableListing implements Source.Listing {
  private final Engine engine;
  private final TableLayout layout;
  private final Source.Target target;
  private final InputHistory history;
  private final Map<String, TableFile> readable = new LinkedHashMap<>();
  private final Set<String> fresh = new HashSet<>();
  private final Set<String> included = new HashSet<>();
  private final List<Skipped> skipped = new ArrayList<>();

  /** The versions that the result has read of the files that have changed. */
  private final List<Input> superseded = new ArrayList<>();

  TableListing(Engine engine, List<TableFile> files, TableLayout layout, Source.Target target) {
    this.layout = layout;
    this.engine = engine;
    this.target = target;
    history = new InputHistory(engine, target.base().map(Provenance::inputs).orElse(List.of()));
    Map<Input, Skipped> knownCorrupt = new HashMap<>();
    target
        .base()
        .filter(base -> target.skipCorrupt())
        .ifPresent(base -> base.skipped().forEach(file -> knownCorrupt.put(file.file(), file)));
    for (TableFile file : history.recognise(files)) {
      Skipped known = knownCorrupt.isEmpty() ? null : knownCorrupt.get(Input.of(file));
      if (known != null) {
        skipped.add(known);
        continue;
      }
      readable.put(file.path(), file);
      if (!history.isSettled(file)) {
        fresh.add(file.path());
      }
      if (history.hasChanged(file)) {
        superseded.add(history.recorded(file.path()).orElseThrow());
      }
    }
  }

  @Override
  public boolean hasChanges() {
    return !fresh.isEmpty() || history.wasTouched() || !gone().isEmpty();
  }

  @Override
  public Source.Changes changes() {
    List<String> gone = gone().stream().map(Input::path).toList();
    Map<Path, Boolean> known = new HashMap<>();
    return new Source.Changes(
        fresh,
        Stream.concat(
                fresh.stream().filter(path -> history.recorded(path).isPresent()),
                gone.stream().filter(path -> isInDeltaTable(new Path(path).getParent(), known)))
            .toList(),
        gone,
        superseded.stream()
            .map(old -> new TableFile(old.path(), old.length(), old.modified(), Map.of()))
            .map(FrameIndex::fingerprint)
            .collect(Collectors.toSet()),
        false);
  }

  @Override
  public boolean include(Predicate<String> wanted) {
    int before = included.size();
    readable.keySet().stream()
        .filter(path -> !fresh.contains(path) && wanted.test(path))
        .forEach(included::add);
    return included.size() > before;
  }

  @Override
  public Optional<FrameIndex> index() {
    List<TableFile> files =
        readable.values().stream().filter(f -> isFresh(f) || included.contains(f.path())).toList();
    boolean first = target.base().isEmpty();
    if (files.isEmpty() && !first) {
      return Optional.empty();
    }
    if (files.isEmpty() && !skipped.isEmpty()) {
      throw new PunctumException("No rows can be read. " + skipped.get(0).reason());
    }
    Splitter.of(engine)
        .expect(
            files.stream().filter(this::isFresh).mapToLong(TableFile::length).sum() / Float.BYTES);
    return first
        ? Optional.of(TableIndex.read(engine, files, layout, target.skipCorrupt(), this::skip))
        : TableIndex.readIfAnyRows(engine, files, layout, target.skipCorrupt(), this::skip);
  }

  @Override
  public boolean skip(UnreadableFile fault) {
    TableFile corrupt = readable.remove(fault.path());
    return corrupt != null && skipped.add(new Skipped(Input.of(corrupt), fault.getMessage()));
  }

  @Override
  public List<Skipped> skipped() {
    return List.copyOf(skipped);
  }

  @Override
  public Map<String, String> settings() {
    return layout.describe();
  }

  @Override
  public Provenance provenance(boolean lastBatch) {
    history.takeChecksums(
        readable.values().stream().filter(this::isFresh).toList(), file -> target.incremental());
    List<Input> inputs = new ArrayList<>();
    for (TableFile file : readable.values()) {
      inputs.add(history.describe(file).withSettled(lastBatch || !isFresh(file)));
    }
    if (lastBatch) {
      gone().forEach(input -> inputs.add(input.withSettled(false)));
    }
    return new Provenance(settings(), history.updatedWith(inputs), Map.of(), skipped(), List.of());
  }

  /** A file leaves a Delta table because its rows were deleted or rewritten, and not for tape. */
  private boolean isInDeltaTable(@Nullable Path folder, Map<Path, Boolean> known) {
    if (folder == null) {
      return false;
    }
    Boolean inside = known.get(folder);
    if (inside == null) {
      inside =
          TableFormats.isDeltaTable(engine.hadoop(), folder)
              || isInDeltaTable(folder.getParent(), known);
      known.put(folder, inside);
    }
    return inside;
  }

  private boolean isFresh(TableFile file) {
    return fresh.contains(file.path());
  }

  /** Returns the files that have gone, or become corrupt, since the last run. */
  private List<Input> gone() {
    return history.recorded().stream()
        .filter(input -> input.settled() && !readable.containsKey(input.path()))
        .toList();
  }
}
