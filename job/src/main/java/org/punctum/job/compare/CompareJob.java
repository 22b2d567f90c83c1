package org.punctum.job.compare;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.store.OutputKind;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.Shared;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;
import scala.Tuple2;

/**
 * Measures a result against the truth. One shuffle brings the pixels of both together cell by cell,
 * and a second, of a few numbers a cell, pools each signal's overlap.
 */
public final class CompareJob {
  /** A task plans for this part of its memory, which leaves room for uneven hashing. */
  private static final int MEMORY_MARGIN = 4;

  private CompareJob() {}

  /** Takes a result or a plain signals table on either side. */
  public static Comparison run(Engine engine, Path result, Path truth, double maxNmse) {
    List<Tuple2<Boolean, TableFile>> files = new ArrayList<>();
    signalFiles(engine.hadoop(), result).forEach(file -> files.add(new Tuple2<>(false, file)));
    signalFiles(engine.hadoop(), truth).forEach(file -> files.add(new Tuple2<>(true, file)));
    Comparison comparison;
    try (Progress unused = engine.progress("Comparing")) {
      comparison = compare(engine, readFooters(engine, files), maxNmse);
    }
    if (comparison.signalsInTruth() == 0) {
      throw new PunctumException(
          PathNames.show(truth) + " holds no signals, so there is nothing to compare with.");
    }
    return comparison;
  }

  private static List<ComparedFile> readFooters(
      Engine engine, List<Tuple2<Boolean, TableFile>> files) {
    SharedHadoop hadoop = engine.sharedHadoop();
    return Splitter.of(engine)
        .spread(files, file -> Splitter.FILE_COST)
        .map(file -> ComparedFile.of(file._1(), file._2(), hadoop.get()))
        .collect();
  }

  private static Comparison compare(Engine engine, List<ComparedFile> files, double maxNmse) {
    SharedHadoop hadoop = engine.sharedHadoop();
    Shared<ComparedFile[]> shared = engine.share(files.toArray(ComparedFile[]::new));
    long bytes = files.stream().mapToLong(ComparedFile::bytes).sum();
    long needed = bytes / (engine.taskMemory() / MEMORY_MARGIN) + 1;
    Splitter splitter = needed > 1 ? Splitter.of(engine).onSpark() : Splitter.of(engine);
    Partitioned<CellSegment> segments =
        splitter
            .spreadRows(files.stream().map(ComparedFile::extent).toList())
            .flatMap(groups -> shared.get()[groups.group()].read(hadoop.get(), groups));
    int tasks =
        Math.toIntExact(Math.max(needed, Math.min(segments.partitions(), engine.parallelism())));
    return segments
        .shuffle(tasks, segment -> taskOf(segment.signalId(), segment.cell().number(), tasks))
        .mapPartitions(CompareJob::matchCells)
        .shuffle(tasks, cell -> taskOf(cell.signalId(), 0, tasks))
        .aggregate(matches -> total(matches, maxNmse), Comparison::merge);
  }

  /** Ids that count up have hash codes in steps, so those are scrambled first. */
  private static int taskOf(String signalId, long cell, int tasks) {
    return (int) ((new SplittableRandom(signalId.hashCode()).nextInt(tasks) + cell) % tasks);
  }

  private static Iterator<Match> matchCells(Iterator<CellSegment> segments) {
    Map<CellSegment.Cell, List<CellSegment>> cells = new HashMap<>();
    segments.forEachRemaining(
        part -> cells.computeIfAbsent(part.cell(), cell -> new ArrayList<>(2)).add(part));
    return bySignal(cells.values().stream().map(Match::of).iterator()).values().iterator();
  }

  private static Comparison total(Iterator<Match> matches, double maxNmse) {
    Comparison comparison = new Comparison(maxNmse);
    bySignal(matches).values().forEach(comparison::add);
    return comparison;
  }

  private static Map<String, Match> bySignal(Iterator<Match> matches) {
    Map<String, Match> signals = new HashMap<>();
    matches.forEachRemaining(match -> signals.merge(match.signalId(), match, Match::merge));
    return signals;
  }

  private static List<TableFile> signalFiles(Configuration conf, Path path) {
    Optional<Snapshot> committed = Snapshot.find(conf, path);
    if (committed.isEmpty()) {
      Path signals = new Path(path, "signals");
      return TableFiles.list(conf, isFolder(conf, signals) ? signals : path);
    }
    Table table =
        committed.get().record().kind() == OutputKind.RESULT ? Table.SIGNALS : Table.PLAIN;
    return committed.get().tableFiles(table);
  }

  private static boolean isFolder(Configuration conf, Path path) {
    try {
      return path.getFileSystem(conf).getFileStatus(path).isDirectory();
    } catch (IOException absent) {
      return false;
    }
  }
}
