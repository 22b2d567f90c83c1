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
import org.punctum.datasets.table.SignalRun;
import org.punctum.datasets.table.SignalWriter;
import org.punctum.job.catalog.SignalEntry.SignalLabel;
import org.punctum.job.plan.Written.Example;

/** One task's part of a result: at most one file for each table, made when first needed. */
final class ResultPart implements AutoCloseable {
  private final ResultOutput destination;
  private final IntensitySchema schema;
  private final List<StagedFile> files = new ArrayList<>();
  private final Map<Status, Long> counts = new EnumMap<>(Status.class);
  private List<Example> examples = List.of();
  private long pixels;
  private long values;
  private @Nullable SignalWriter signals;
  private @Nullable QualityWriter quality;

  ResultPart(ResultOutput destination) {
    this.destination = destination;
    schema = destination.schema();
  }

  void write(SignalRun run) {
    signals().write(run);
  }

  void write(SignalLabel signal, Quality verdict) {
    quality().write(signal.id(), verdict, signal.fingerprint(), signal.carried());
    counts.merge(verdict.status(), 1L, Long::sum);
    if (verdict.status() != Status.REJECTED) {
      pixels += signal.shape().pixels();
      values += signal.shape().pixels() * signal.masks();
    }
    if (verdict.reason() != null) {
      Example example =
          new Example(signal.id(), verdict.status(), Syntax.OPTIONS.spell(verdict.reason()));
      examples = Written.worstFew(Stream.concat(examples.stream(), Stream.of(example)));
    }
  }

  SignalWriter signals() {
    if (signals == null) {
      signals =
          new SignalWriter(
              destination.hadoop().get(),
              newFile(Table.SIGNALS),
              schema.idType(),
              schema.precision(),
              destination.variance());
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
              destination.hadoop().get(), newFile(Table.QUALITY), schema.idType(), carried);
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
        examples);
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
    StagedFile file = destination.staging().newFile(table);
    files.add(file);
    return destination.staging().path(file);
  }
}
