package org.punctum.core.fourier;

import java.io.Serializable;
import java.util.Arrays;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/**
 * Values on their way to one band.
 *
 * @param segments triples of first position, stride and count, which place the values in order
 */
public record Parcel(long band, int[] segments, ComplexSamples values) implements Serializable {
  /** Keeps a shuffled record to 256 KB of floats. */
  static final int MAX_VALUES = 1 << 15;

  void unpackInto(ComplexSamples target) {
    int from = 0;
    for (int segment = 0; segment < segments.length; segment += 3) {
      int position = segments[segment];
      int stride = segments[segment + 1];
      int count = segments[segment + 2];
      if (stride == 1) {
        values.copyTo(from, target, position, count);
      } else {
        for (int i = 0; i < count; i++) {
          target.set(position + i * stride, values.re().get(from + i), values.im().get(from + i));
        }
      }
      from += count;
    }
  }

  /** A parcel being filled. Evenly spaced values, as a transpose sends, share one segment. */
  static final class Builder {
    private final long band;
    private ComplexSamples values;
    private int[] segments = new int[3];
    private int segmentsUsed;
    private int length;

    Builder(long band, Precision precision, int expectedValues) {
      this.band = band;
      values = ComplexSamples.allocate(precision, expectedValues);
    }

    int room() {
      return MAX_VALUES - length;
    }

    void add(ComplexSamples source, int from, int count, int position) {
      if (length + count > values.length()) {
        values = resized(Math.min(MAX_VALUES, 2 * (length + count)));
      }
      source.copyTo(from, values, length, count);
      length += count;
      if (!extendSegment(position, count)) {
        if (segmentsUsed == segments.length) {
          segments = Arrays.copyOf(segments, 2 * segmentsUsed);
        }
        segments[segmentsUsed++] = position;
        segments[segmentsUsed++] = 1;
        segments[segmentsUsed++] = count;
      }
    }

    private boolean extendSegment(int position, int count) {
      if (segmentsUsed == 0) {
        return false;
      }
      int distance = position - segments[segmentsUsed - 3];
      int held = segments[segmentsUsed - 1];
      int stride = held == 1 ? distance : segments[segmentsUsed - 2];
      if (distance != stride * held || (count > 1 && stride != 1)) {
        return false;
      }
      segments[segmentsUsed - 2] = stride;
      segments[segmentsUsed - 1] += count;
      return true;
    }

    Parcel build() {
      return new Parcel(
          band,
          Arrays.copyOf(segments, segmentsUsed),
          length == values.length() ? values : resized(length));
    }

    private ComplexSamples resized(int capacity) {
      ComplexSamples copy = ComplexSamples.allocate(values.precision(), capacity);
      values.copyTo(0, copy, 0, length);
      return copy;
    }
  }
}
