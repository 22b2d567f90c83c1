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
import org.punctum.datasets.table.SignalSegment;

/**
 * The pixels of one signal on their way into files. Those of a stored signal are read anew for each
 * file, a segment at a time.
 */
final class SignalPixels {
  private final String signalId;
  private final Shape shape;
  private final Precision precision;
  private final boolean hasVariance;
  private final SegmentSource segments;
  private @Nullable Samples unwrapped;

  private interface SegmentSink {
    void accept(SignalSegment segment) throws IOException;
  }

  /** Gives the signal's segments, in order. */
  private interface SegmentSource {
    void sendTo(SegmentSink sink) throws IOException;
  }

  private SignalPixels(
      String signalId,
      Shape shape,
      Precision precision,
      boolean hasVariance,
      SegmentSource segments) {
    this.signalId = signalId;
    this.shape = shape;
    this.precision = precision;
    this.hasVariance = hasVariance;
    this.segments = segments;
  }

  static SignalPixels inMemory(SignalSegment whole) {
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
          plane(
              false, sink -> segments.sendTo(segment -> sink.accept(List.of(variance(segment))))));
    }
    if (unwrap) {
      extras.put(ExportImage.UNWRAPPED, plane(false, sink -> sink.accept(List.of(unwrapped()))));
    }
    Plane values =
        plane(
            true,
            sink ->
                segments.sendTo(
                    segment -> sink.accept(List.of(segment.values().re(), segment.values().im()))));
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
      segments.sendTo(
          segment -> {
            segment.values().copyTo(0, values, (int) segment.offset(), segment.values().length());
            if (variance != null) {
              variance(segment)
                  .copyTo(0, variance, (int) segment.offset(), segment.values().length());
            }
          });
      unwrapped = Samples.of(Unwrapper.unwrap(shape, values, variance));
    }
    return unwrapped;
  }

  private static void read(Configuration conf, List<StoredRow> rows, SegmentSink sink)
      throws IOException {
    StoredRow first = rows.get(0);
    long next = 0;
    for (StoredRow row : rows) {
      try (SignalReader reader = row.open(conf)) {
        for (SignalSegment segment = reader.nextSegment();
            segment != null;
            segment = reader.nextSegment()) {
          if (segment.offset() != next || !segment.shape().equals(first.shape())) {
            throw damaged(first.signalId(), next);
          }
          sink.accept(segment);
          next += segment.values().length();
        }
      }
    }
    if (next != first.shape().pixels()) {
      throw damaged(first.signalId(), next);
    }
  }

  private static Samples variance(SignalSegment segment) {
    if (segment.variance() == null) {
      throw damaged(segment.signalId(), segment.offset());
    }
    return segment.variance();
  }

  private static PunctumException damaged(String id, long offset) {
    return new PunctumException(
        "The result is damaged: the signal %s has values missing or repeated at offset %s."
                .formatted(id, offset)
            + " Reconstruct it again with --overwrite.");
  }
}
