package org.punctum.job.measure;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.measure.ComplexField;
import org.punctum.core.measure.FringeContrast;
import org.punctum.core.measure.MapAverage;
import org.punctum.core.measure.Procedure;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.Status;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.job.engine.Iterators;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.export.ExportEntry;
import org.punctum.job.export.ExportFolder;
import org.punctum.job.export.ExportFormat;

/**
 * Measures signals and writes their maps, one signal at a time. One bad signal stops no other.
 *
 * @param shown the ids whose pictures go into the report
 * @param tidies whether to delete a signal's files of an earlier run that are not written again
 */
record MeasureTask(
    SharedHadoop hadoop,
    Path output,
    MeasureSettings settings,
    List<FigureColumn> columns,
    Set<String> shown,
    boolean tidies)
    implements Serializable {

  /** A task gives a row for each signal, and then the average of its maps if that is wanted. */
  @DefaultSerializer(JavaSerializer.class)
  record Yield(@Nullable FigureRow row, @Nullable MapAverage average) implements Serializable {}

  /** A signal in memory. */
  private record Loaded(ComplexField field, @Nullable FringeContrast contrast) {
    /** Without each pixel's variance, all get the signal's mean variance. */
    static Loaded of(Configuration conf, ExportEntry entry) {
      SignalSegment whole = entry.readWhole(conf);
      ComplexField field =
          whole.variance() == null
              ? ComplexField.of(whole.shape(), whole.values(), entry.verdict().pixelVariance())
              : new ComplexField(whole.shape(), whole.values(), whole.variance());
      // Phase steps do not measure the reference beam, which is then taken as 1.
      double beam = entry.verdict().anchorAmplitude();
      return new Loaded(
          field,
          whole.mean() == null
              ? null
              : new FringeContrast(field, whole.mean(), Double.isNaN(beam) ? 1 : beam));
    }

    FringeContrast fringes() {
      return Objects.requireNonNull(contrast);
    }
  }

  Iterator<Yield> run(Iterator<Pairing> signals) {
    Worker worker = new Worker();
    return Iterators.flatMap(
        signals,
        signal -> {
          FigureRow row = worker.measure(signal);
          return signals.hasNext() || worker.average == null
              ? List.of(new Yield(row, null)).iterator()
              : List.of(new Yield(row, null), new Yield(null, worker.average)).iterator();
        });
  }

  /** Returns the files that a signal will have. */
  List<String> names(Pairing pairing) {
    return pairing.problem() != null
        ? List.of()
        : files(pairing).names(pairing.maps(settings), hasPicture(pairing));
  }

  private MapFiles files(Pairing pairing) {
    return new MapFiles(settings, pairing.signal().name());
  }

  private boolean hasPicture(Pairing pairing) {
    return settings.formats().contains(ExportFormat.PNG) || shown.contains(pairing.signal().id());
  }

  private final class Worker {
    private final ExportFolder folder = new ExportFolder(hadoop.get(), output, true);
    private @Nullable String referenceId;
    private @Nullable Loaded reference;
    private @Nullable MapAverage average;

    FigureRow measure(Pairing pairing) {
      FigureRow row;
      try {
        row = pairing.problem() == null ? write(pairing) : rejected(pairing, pairing.problem());
      } catch (Rejection rejection) {
        row = rejected(pairing, Syntax.OPTIONS.spell(rejection.getMessage()));
      }
      if (tidies) {
        List<String> kept = row.status() == Status.REJECTED ? List.of() : names(pairing);
        files(pairing).possibleNames().stream()
            .filter(name -> !kept.contains(name))
            .forEach(folder::delete);
      }
      return row;
    }

    private FigureRow rejected(Pairing pairing, String reason) {
      return FigureRow.rejected(pairing.signal().id(), reason, columns.size());
    }

    private FigureRow write(Pairing pairing) {
      ExportEntry entry = pairing.signal();
      loadReference(pairing.reference());
      Loaded signal = Loaded.of(hadoop.get(), entry);
      Procedure.Measurement measured =
          settings.procedure().apply(signal.field(), reference == null ? null : reference.field());
      Map<Quantity, Samples> maps = new EnumMap<>(Quantity.class);
      pairing.maps(settings).forEach(map -> maps.put(map, map(map, signal, measured)));
      byte[] picture = hasPicture(pairing) ? draw(entry.id(), maps, measured) : new byte[0];
      folder.writeInTask(
          files(pairing).contents(entry.shape(), maps, measured.field().values(), picture));
      if (settings.average() && !measured.unwrappingInDoubt()) {
        average = average == null ? new MapAverage(entry.shape()) : average;
        average.add(measured.phase());
      }
      return row(pairing, measured, maps, shown.contains(entry.id()) ? picture : new byte[0]);
    }

    /** A reference that serves all signals is read once. */
    private void loadReference(@Nullable ExportEntry entry) {
      if (entry != null && !entry.id().equals(referenceId)) {
        reference = null; // Frees the old one before the new one is read.
        reference = Loaded.of(hadoop.get(), entry);
        referenceId = entry.id();
      }
    }

    private Samples map(Quantity quantity, Loaded signal, Procedure.Measurement measured) {
      double[] radians = measured.phase().radians();
      double scale = settings.perRadian();
      IntToDoubleFunction value =
          switch (quantity) {
            case HEIGHT, PATH -> i -> scale * radians[i];
            case PHASE -> i -> radians[i];
            case AMPLITUDE -> measured.field()::amplitude;
            case VISIBILITY -> signal.fringes()::visibility;
            case TRANSMISSION -> i -> signal.fringes().transmission(referenceFringes(), i);
            case DARKFIELD -> i -> signal.fringes().darkField(referenceFringes(), i);
          };
      boolean[] inside = measured.pupil().inside();
      Samples map = signal.field().values().precision().allocate(inside.length);
      for (int i = 0; i < inside.length; i++) {
        map.set(i, inside[i] ? value.applyAsDouble(i) : Double.NaN);
      }
      return map;
    }

    private FringeContrast referenceFringes() {
      return Objects.requireNonNull(reference).fringes();
    }
  }

  private byte[] draw(String id, Map<Quantity, Samples> maps, Procedure.Measurement measured) {
    MapPicture picture = new MapPicture(settings, measured.phase().shape());
    maps.forEach(
        (map, values) -> {
          if (map != Quantity.PHASE || map == settings.surface()) {
            picture.add(map, values);
          }
        });
    return picture.png(
        id + (measured.unwrappingInDoubt() ? " (unwrapping in doubt)" : ""), measured.figures());
  }

  private FigureRow row(
      Pairing pairing,
      Procedure.Measurement measured,
      Map<Quantity, Samples> maps,
      byte[] picture) {
    Map<Quantity, Double> means = new EnumMap<>(Quantity.class);
    maps.forEach(
        (map, values) -> {
          if (map.isRatio()) {
            means.put(
                map,
                IntStream.range(0, values.length())
                    .mapToDouble(values::get)
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN));
          }
        });
    FigureColumn.Source source =
        new FigureColumn.Source(
            measured.figures(),
            measured.zernike(),
            measured.pupil().circle(),
            measured.distance(),
            means);
    List<String> doubts = pairing.doubts();
    measured.doubts().forEach(doubt -> doubts.add(Syntax.OPTIONS.spell(doubt)));
    return new FigureRow(
        pairing.signal().id(),
        pairing.signal().name(),
        doubts.isEmpty() ? Status.OK : Status.DEGRADED,
        String.join("; ", doubts),
        measured.unwrappingInDoubt(),
        columns.stream().mapToDouble(column -> column.value().applyAsDouble(source)).toArray(),
        columns.stream()
            .mapToDouble(
                column ->
                    column.sigma() == null ? Double.NaN : column.sigma().applyAsDouble(source))
            .toArray(),
        picture);
  }
}
