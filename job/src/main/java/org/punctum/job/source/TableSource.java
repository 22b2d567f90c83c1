package org.punctum.job.source;

import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.ForeignFormats;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.datasets.store.Provenance.Skipped;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Splitter;

/** An intensity table: a Parquet file, a folder of them, a glob, or a Delta table. */
public record TableSource(Path path, TableLayout layout) implements Source {
  public TableSource(Path path) {
    this(path, TableLayout.STANDARD);
  }

  @Override
  public Map<String, String> settings(Optional<RunRecord> base) {
    return layout.describe();
  }

  @Override
  public Listing list(Engine engine, Target target) {
    List<TableFile> files =
        TableFiles.list(engine.hadoop(), path).stream()
            .filter(file -> !isPartOf(target.result(), file))
            .toList();
    if (Snapshot.isBeingPublished(engine.hadoop(), path)) {
      throw new PunctumException(
          PathNames.show(path)
              + " is only partly published. Wait for the command that writes it or, if that was"
              + " killed, run it again.");
    }
    if (files.isEmpty() && target.base().isEmpty()) {
      throw new PunctumException(
          ForeignFormats.explain(engine.hadoop(), path)
              .orElse(
                  "The table is empty: "
                      + PathNames.show(path)
                      + " has no Parquet files. Check --input."));
    }
    return new TableListing(engine, files, layout, target);
  }

  /** A result may lie inside its input's folder, and is then no part of the input. */
  private static boolean isPartOf(Path result, TableFile file) {
    Path folder = file.hadoopPath().getParent();
    return folder.equals(Table.SIGNALS.in(result)) || folder.equals(Table.QUALITY.in(result));
  }

  private static final class TableListing implements Listing {
    private final Engine engine;
    private final TableLayout layout;
    private final boolean skipCorrupt;
    private final Set<Input> recorded;
    private final List<TableFile> readable = new ArrayList<>();
    private final List<Skipped> skipped = new ArrayList<>();

    TableListing(Engine engine, List<TableFile> files, TableLayout layout, Target target) {
      this.engine = engine;
      this.layout = layout;
      skipCorrupt = target.skipCorrupt();
      recorded = new HashSet<>(target.base().map(RunRecord::inputs).orElse(List.of()));
      Map<Input, Skipped> knownCorrupt = new HashMap<>();
      target
          .base()
          .filter(record -> skipCorrupt)
          .ifPresent(
              record -> record.skipped().forEach(file -> knownCorrupt.put(file.file(), file)));
      for (TableFile file : files) {
        Skipped known = knownCorrupt.get(Input.of(file));
        if (known == null) {
          readable.add(file);
        } else {
          skipped.add(known);
        }
      }
    }

    @Override
    public boolean hasChanges() {
      return !readable.isEmpty() && !recorded.equals(new HashSet<>(inputs()));
    }

    @Override
    public FrameIndex index() {
      if (readable.isEmpty() && !skipped.isEmpty()) {
        throw new PunctumException("No rows can be read. " + skipped.get(0).reason());
      }
      Splitter.of(engine)
          .expect(
              readable.stream().filter(this::isNew).mapToLong(TableFile::length).sum()
                  / Float.BYTES);
      List<UnreadableFile> faults = new ArrayList<>();
      FrameIndex index = TableIndex.read(engine, readable, layout, skipCorrupt, faults::add);
      faults.forEach(this::skip);
      return index;
    }

    @Override
    public boolean isNew(TableFile file) {
      return !recorded.contains(Input.of(file));
    }

    @Override
    public boolean skip(UnreadableFile fault) {
      Optional<TableFile> file =
          readable.stream().filter(one -> one.path().equals(fault.path())).findAny();
      file.ifPresent(readable::remove);
      file.ifPresent(corrupt -> skipped.add(new Skipped(Input.of(corrupt), fault.getMessage())));
      return file.isPresent();
    }

    @Override
    public List<Skipped> skipped() {
      return List.copyOf(skipped);
    }

    @Override
    public Provenance provenance(boolean lastBatch) {
      List<Input> inputs =
          inputs().stream().filter(input -> lastBatch || recorded.contains(input)).toList();
      return new Provenance(layout.describe(), inputs, skipped(), List.of(), Map.of());
    }

    private List<Input> inputs() {
      return readable.stream().map(Input::of).toList();
    }
  }
}
