package org.punctum.job.measure;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.punctum.core.measure.MapAverage;
import org.punctum.core.measure.PupilChoice;
import org.punctum.core.solve.Status;
import org.punctum.core.solve.Syntax;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.export.ExportEntry;
import org.punctum.job.export.WholeSignalWork;

/**
 * A signal with the one that it is divided by.
 *
 * @param problem why the signal cannot be measured, if that is known without reading it
 */
@DefaultSerializer(JavaSerializer.class)
record Pairing(ExportEntry signal, @Nullable ExportEntry reference, @Nullable String problem)
    implements Serializable {

  static Partitioned<Pairing> withoutReference(Partitioned<ExportEntry> signals) {
    return signals.map(
        signal -> new Pairing(signal, null, signal.rejected() ? signal.verdict().reason() : null));
  }

  /** A single reference serves all the signals. Of several, each serves the signal with its id. */
  static Partitioned<Pairing> of(
      Partitioned<ExportEntry> signals, Partitioned<ExportEntry> references, long records) {
    List<ExportEntry> first = references.take(2);
    if (first.size() == 1) {
      ExportEntry only = first.get(0);
      return signals.map(signal -> of(signal, only));
    }
    return signals
        .cogroup(ExportEntry::id, references, ExportEntry::id, records)
        .flatMap(
            same ->
                same.left().stream()
                    .map(signal -> of(signal, same.right().isEmpty() ? null : same.right().get(0)))
                    .iterator());
  }

  private static Pairing of(ExportEntry signal, @Nullable ExportEntry reference) {
    String problem = null;
    if (signal.rejected()) {
      problem = signal.verdict().reason();
    } else if (reference == null) {
      problem =
          "--reference has no signal with this id; to use one for all, add --reference-signal";
    } else if (reference.rejected()) {
      problem = "its reference was rejected: " + reference.verdict().reason();
    } else if (!reference.shape().equals(signal.shape())) {
      problem = "it is %s, but its --reference is %s".formatted(signal.shape(), reference.shape());
    }
    return new Pairing(signal, reference, problem);
  }

  /** Notes it as a problem if the pupil does not fit the signal. */
  Pairing within(PupilChoice pupil) {
    String misfit = problem == null ? pupil.misfit(signal.shape()) : null;
    return misfit == null ? this : new Pairing(signal, reference, Syntax.OPTIONS.spell(misfit));
  }

  /** Returns what the reconstruction doubted of either. */
  List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    if (signal.verdict().status() == Status.DEGRADED) {
      doubts.add(signal.verdict().reason());
    }
    if (reference != null && reference.verdict().status() == Status.DEGRADED) {
      doubts.add("its reference is degraded: " + reference.verdict().reason());
    }
    return doubts;
  }

  /** Returns what measuring the signal takes. */
  WholeSignalWork work(MeasureSettings settings) {
    // A stored signal has up to four planes, and each map is one more.
    long planes = (reference == null ? 4L : 8L) + maps(settings).size();
    long perPixel =
        planes * signal.precision().bytes() + (settings.average() ? MapAverage.BYTES_PER_PIXEL : 0);
    long bytes =
        signal.pixels() * perPixel
            + settings.procedure().bytesFor(signal.shape(), signal.precision());
    return new WholeSignalWork("Measuring the signal " + signal.id(), signal.shape(), bytes);
  }

  /** Returns the maps that the signal gives. */
  Set<Quantity> maps(MeasureSettings settings) {
    Set<Quantity> maps = EnumSet.of(settings.surface(), Quantity.PHASE, Quantity.AMPLITUDE);
    if (signal.hasMean()) {
      maps.add(Quantity.VISIBILITY);
      if (reference != null && reference.hasMean()) {
        maps.addAll(List.of(Quantity.TRANSMISSION, Quantity.DARKFIELD));
      }
    }
    return maps;
  }
}
