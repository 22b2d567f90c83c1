package org.punctum.job.export;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.unwrap.Unwrapper;
import org.punctum.datasets.export.Plane;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalRun;

/**
 * The pixels of one signal on their way into files. Those of a stored signal are read anew for each
 * file, a run at a time.
 */
final class SignalPixels {
  private final String signalId;
  private final Shape shape;
  private final Precision precision;
  private final boolean hasVariance;
  private final RunSource runs;
  private @Nullable Samples unwrapped;

  private interface RunSink {
    void accept(SignalRun run) throws IOException;
  }

  /** Gives the signal's runs, in order. */
  private interface RunSource {
    void sendTo(RunSink sink) throws IOException;
  }

  private SignalPixels(
      String signalId, Shape shape, Precision precision, boolean hasVariance, RunSource runs) {
    this.signalId = signalId;
    this.shape = shape;
    this.precision = precision;
    this.hasVariance = hasVariance;
    this.runs = runs;
  }

  static SignalPixels inMemory(SignalRun whole) {
    return new SignalPixels(
        whole.signalId(),
        whole.shape(),
        whole.values().precision(),
        whole.variance() != null,
        sink -> sink.accept(whole));
  }

  static SignalPixels stored(Configuration conf, ExportEntry entry) {
    if (entry.rows().isEmpty()) {
      throw damaged(entry.id(), 0);
    }
    StoredRow first = entry.rows().get(0);
    return new SignalPixels(
        first.signalId(),
        first.shape(),
        first.precision(),
        first.hasVariance(),
        sink -> read(conf, entry.rows(), sink));
  }

  ExportImage image(String note, boolean unwrap) {
    Map<String, Plane> extras = new LinkedHashMap<>();
    if (hasVariance) {
      extras.put(
          ExportImage.VARIANCE,
          plane(false, sink -> runs.sendTo(run -> sink.accept(List.of(variance(run))))));
    }
    if (unwrap) {
      extras.put(ExportImage.UNWRAPPED, plane(false, sink -> sink.accept(List.of(unwrapped()))));
    }
    Plane values =
        plane(
            true,
            sink -> runs.sendTo(run -> sink.accept(List.of(run.values().re(), run.values().im()))));
    return new ExportImage(signalId, note, values, extras);
  }

  /** Refuses a signal that cannot be unwrapped in so many bytes. */
  void requireRoomToUnwrap(long memory) {
    long pixels = shape.pixels();
    long needed = pixels * (Unwrapper.BYTES_PER_PIXEL + 3L * precision.bytes());
    if (needed > memory || pixels > Unwrapper.MAX_PIXELS) {
      String remedy =
          pixels > Unwrapper.MAX_PIXELS
              ? "The limit is 10^9 pixels, so"
              : "Raise PUNCTUM_MEMORY (on a cluster, spark.executor.memory), or";
      throw new PunctumException(
          "Unwrapping the signal %s (%s) takes %s MiB in one task, which has %s MiB. %s leave out --unwrap."
              .formatted(signalId, shape, needed >> 20, memory >> 20, remedy));
    }
  }

  private Plane plane(boolean complex, Plane.Source source) {
    return new Plane(shape, precision, complex, source);
  }

  private Samples unwrapped() throws IOException {
    if (unwrapped == null) {
      int pixels = (int) shape.pixels();
      ComplexSamples values = ComplexSamples.allocate(precision, pixels);
      Samples variance = hasVariance ? precision.allocate(pixels) : null;
      runs.sendTo(
          run -> {
            run.values().copyTo(0, values, (int) run.offset(), run.values().length());
            if (variance != null) {
              variance(run).copyTo(0, variance, (int) run.offset(), run.values().length());
            }
          });
      unwrapped = Samples.of(Unwrapper.unwrap(shape, values, variance));
    }
    return unwrapped;
  }

  private static void read(Configuration conf, List<StoredRow> rows, RunSink sink)
      throws IOException {
    StoredRow first = rows.get(0);
    long next = 0;
    for (StoredRow row : rows) {
      try (SignalReader reader = row.open(conf)) {
        for (SignalRun run = reader.nextRun(); run != null; run = reader.nextRun()) {
          if (run.offset() != next || !run.shape().equals(first.shape())) {
            throw damaged(first.signalId(), next);
          }
          sink.accept(run);
          next += run.values().length();
        }
      }
    }
    if (next != first.shape().pixels()) {
      throw damaged(first.signalId(), next);
    }
  }

  private static Samples variance(SignalRun run) {
    if (run.variance() == null) {
      throw damaged(run.signalId(), run.offset());
    }
    return run.variance();
  }

  private static PunctumException damaged(String id, long offset) {
    return new PunctumException(
        "The result is damaged: the signal %s has values missing or repeated at offset %s."
                .formatted(id, offset)
            + " Reconstruct it again with --overwrite.");
  }
}
