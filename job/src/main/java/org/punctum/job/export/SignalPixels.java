package org.punctum.job.export;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
  private final boolean hasMean;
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
      boolean hasMean,
      SegmentSource segments) {
    this.signalId = signalId;
    this.shape = shape;
    this.precision = precision;
    this.hasVariance = hasVariance;
    this.hasMean = hasMean;
    this.segments = segments;
  }

  static SignalPixels inMemory(SignalSegment whole) {
    return new SignalPixels(
        whole.signalId(),
        whole.shape(),
        whole.values().precision(),
        whole.variance() != null,
        whole.mean() != null,
        sink -> sink.accept(whole));
  }

  static SignalPixels stored(Configuration conf, ExportEntry entry) {
    StoredRow first = entry.firstRow();
    return new SignalPixels(
        first.signalId(),
        first.shape(),
        first.precision(),
        first.hasVariance(),
        first.hasMean(),
        sink -> read(conf, entry.rows(), sink));
  }

  ExportImage image(String note, boolean unwrap) {
    Map<String, Plane> extras = new LinkedHashMap<>();
    if (hasVariance) {
      extras.put(ExportImage.VARIANCE, plane(SignalSegment::variance));
    }
    if (hasMean) {
      extras.put(ExportImage.MEAN, plane(SignalSegment::mean));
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

  /** Returns the signal in one piece. */
  SignalSegment whole(boolean withMean) throws IOException {
    int pixels = (int) shape.pixels();
    ComplexSamples values = ComplexSamples.allocate(precision, pixels);
    Samples variance = hasVariance ? precision.allocate(pixels) : null;
    Samples mean = hasMean && withMean ? precision.allocate(pixels) : null;
    segments.sendTo(
        segment -> {
          int at = (int) segment.offset();
          int count = segment.values().length();
          segment.values().copyTo(0, values, at, count);
          if (variance != null) {
            present(segment.variance(), segment).copyTo(0, variance, at, count);
          }
          if (mean != null) {
            present(segment.mean(), segment).copyTo(0, mean, at, count);
          }
        });
    return new SignalSegment(signalId, shape, 0, values, variance, mean);
  }

  private Plane plane(boolean complex, Plane.Source source) {
    return new Plane(shape, precision, complex, source);
  }

  private Plane plane(Function<SignalSegment, @Nullable Samples> part) {
    return plane(
        false, sink -> segments.sendTo(one -> sink.accept(List.of(present(part.apply(one), one)))));
  }

  private Samples unwrapped() throws IOException {
    if (unwrapped == null) {
      SignalSegment whole = whole(false);
      unwrapped = Samples.of(Unwrapper.unwrap(shape, whole.values(), whole.variance()));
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

  private static Samples present(@Nullable Samples part, SignalSegment segment) {
    if (part == null) {
      throw damaged(segment.signalId(), segment.offset());
    }
    return part;
  }

  static PunctumException damaged(String id, long offset) {
    return new PunctumException(
        "The result is damaged: the signal %s has values missing or repeated at offset %s."
                .formatted(id, offset)
            + " Reconstruct it again with --overwrite.");
  }
}
