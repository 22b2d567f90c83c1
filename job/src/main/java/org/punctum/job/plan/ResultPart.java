package org.punctum.job.plan;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.Status;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.QualityWriter;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.datasets.table.SignalWriter;
import org.punctum.job.catalog.SignalEntry.SignalLabel;
import org.punctum.job.export.ExportDrafts;
import org.punctum.job.plan.Written.Example;

/** One task's part of a result: at most one file for each table, made when first needed. */
final class ResultPart implements AutoCloseable {
  private final ResultOutput output;
  private final IntensitySchema schema;
  private final List<StagedFile> files = new ArrayList<>();
  private final Map<Status, Long> counts = new EnumMap<>(Status.class);
  private List<Example> examples = List.of();
  private CheckTally checks = CheckTally.NONE;
  private long pixels;
  private long values;
  private long exported;
  private @Nullable SignalWriter signals;
  private @Nullable QualityWriter quality;

  ResultPart(ResultOutput output) {
    this.output = output;
    schema = output.schema();
  }

  void write(SignalSegment segment) {
    signals().write(segment);
  }

  void write(SignalLabel signal, Quality assessed) {
    quality()
        .write(signal.id(), assessed, signal.fingerprint(), signal.fileKeys(), signal.carried());
    counts.merge(assessed.status(), 1L, Long::sum);
    checks = checks.plus(signal.id(), assessed);
    if (assessed.status() != Status.REJECTED) {
      pixels += signal.shape().pixels();
      values += signal.shape().pixels() * signal.masks();
    }
    if (assessed.reason() != null) {
      Example example =
          new Example(signal.id(), assessed.status(), Syntax.OPTIONS.spell(assessed.reason()));
      examples = Written.worstFew(Stream.concat(examples.stream(), Stream.of(example)));
    }
  }

  /** Exports a whole signal while it is in memory, if that was asked for. */
  void export(SignalSegment whole, Quality assessed) {
    ExportDrafts drafts = output.target().drafts();
    if (drafts != null && drafts.write(output.hadoop().get(), whole, assessed)) {
      exported++;
    }
  }

  SignalWriter signals() {
    if (signals == null) {
      signals =
          new SignalWriter(
              output.hadoop().get(),
              newFile(Table.SIGNALS),
              schema.idType(),
              schema.precision(),
              output.variance(),
              output.mean());
    }
    return signals;
  }

  private QualityWriter quality() {
    if (quality == null) {
      List<OutputColumn> carried =
          schema.carried().entrySet().stream()
              .map(column -> new OutputColumn(column.getKey(), column.getValue(), false))
              .toList();
      quality =
          new QualityWriter(
              output.hadoop().get(), newFile(Table.QUALITY), schema.idType(), carried);
    }
    return quality;
  }

  Written written() {
    return new Written(
        List.copyOf(files),
        counts.getOrDefault(Status.OK, 0L),
        counts.getOrDefault(Status.DEGRADED, 0L),
        counts.getOrDefault(Status.REJECTED, 0L),
        pixels,
        values * schema.precision().bytes(),
        exported,
        examples,
        checks,
        List.of());
  }

  @Override
  public void close() {
    try {
      if (signals != null) {
        signals.close();
      }
    } finally {
      if (quality != null) {
        quality.close();
      }
    }
  }

  private Path newFile(Table table) {
    StagedFile file = output.target().staging().newFile(table);
    files.add(file);
    return output.target().staging().path(file);
  }
}
