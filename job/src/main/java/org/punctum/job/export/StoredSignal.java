package org.punctum.job.export;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.unwrap.Unwrapper;
import org.punctum.datasets.export.Plane;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalRun;

/** The pixels of one signal, which are read anew, a run at a time, for each file made of them. */
final class StoredSignal {
  private final Configuration conf;
  private final List<StoredRow> rows;
  private final StoredRow first;
  private @Nullable Samples unwrapped;

  private interface RunSink {
    void accept(SignalRun run) throws IOException;
  }

  StoredSignal(Configuration conf, ExportEntry entry) {
    if (entry.rows().isEmpty()) {
      throw damaged(entry.id(), 0);
    }
    this.conf = conf;
    this.rows = entry.rows();
    this.first = rows.get(0);
  }

  ExportImage field(String note, boolean unwrap) {
    Map<String, Plane> extras = new LinkedHashMap<>();
    if (first.hasVariance()) {
      extras.put(
          ExportImage.VARIANCE,
          plane(false, sink -> read(run -> sink.accept(List.of(variance(run))))));
    }
    if (unwrap) {
      extras.put(ExportImage.UNWRAPPED, plane(false, sink -> sink.accept(List.of(unwrapped()))));
    }
    Plane values =
        plane(
            true, sink -> read(run -> sink.accept(List.of(run.values().re(), run.values().im()))));
    return new ExportImage(first.signalId(), note, values, extras);
  }

  /** Refuses a signal that cannot be unwrapped in so many bytes. */
  void requireRoomToUnwrap(long memory) {
    long pixels = first.shape().pixels();
    long needed = pixels * (Unwrapper.BYTES_PER_PIXEL + 3L * first.precision().bytes());
    if (needed > memory || pixels > Unwrapper.MAX_PIXELS) {
      String remedy =
          pixels > Unwrapper.MAX_PIXELS
              ? "The limit is 10^9 pixels, so"
              : "Raise PUNCTUM_MEMORY (on a cluster, spark.executor.memory), or";
      throw new PunctumException(
          "Unwrapping the signal %s (%s) takes %s MiB in one task, which has %s MiB. %s leave out --unwrap."
              .formatted(first.signalId(), first.shape(), needed >> 20, memory >> 20, remedy));
    }
  }

  private Plane plane(boolean complex, Plane.Source source) {
    return new Plane(first.shape(), first.precision(), complex, source);
  }

  private Samples unwrapped() throws IOException {
    if (unwrapped == null) {
      int pixels = (int) first.shape().pixels();
      ComplexSamples values = ComplexSamples.allocate(first.precision(), pixels);
      Samples variance = first.hasVariance() ? first.precision().allocate(pixels) : null;
      read(
          run -> {
            run.values().copyTo(0, values, (int) run.offset(), run.values().length());
            if (variance != null) {
              variance(run).copyTo(0, variance, (int) run.offset(), run.values().length());
            }
          });
      unwrapped = Samples.of(Unwrapper.unwrap(first.shape(), values, variance));
    }
    return unwrapped;
  }

  private void read(RunSink sink) throws IOException {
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
