package org.punctum.datasets.detector.array;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;

/**
 * Replaces invalid values by NaN while they are decoded. It keeps buffers, so it serves one reader.
 */
public final class ValueFilter {
  /** A table costs as much as filtering about this many values, which a small file may not have. */
  private static final int VALUES_BEFORE_TABLE = 1 << 17;

  private final double plainFrom;
  private final double plainTo;
  private final DoublePredicate isValid;
  private final @Nullable DoubleUnaryOperator toLinear;
  private final Map<SampleType, float[]> tables = new HashMap<>();
  private double[] scratch = new double[0];
  private long filtered;

  /**
   * Takes a range that holds only valid values, and nearly all of them, the test of the rest, and
   * perhaps a rule to apply to the valid ones.
   */
  public ValueFilter(
      double plainFrom,
      double plainTo,
      DoublePredicate isValid,
      @Nullable DoubleUnaryOperator toLinear) {
    this.plainFrom = plainFrom;
    this.plainTo = plainTo;
    this.isValid = isValid;
    this.toLinear = toLinear;
  }

  /** Returns a filter that keeps everything. */
  public static ValueFilter none() {
    return new ValueFilter(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, value -> true, null);
  }

  boolean stopsAny() {
    return plainFrom != Double.NEGATIVE_INFINITY || plainTo != Double.POSITIVE_INFINITY;
  }

  void copy(double[] values, int from, int count, Samples into, int to, int step) {
    filtered += count;
    for (int i = 0; i < count; i++) {
      double value = values[from + i];
      boolean kept = (value >= plainFrom && value <= plainTo) || isValid.test(value);
      into.set(to + i * step, kept ? value : Double.NaN);
    }
    for (int i = 0; toLinear != null && i < count; i++) {
      double value = values[from + i];
      if (!Double.isNaN(into.get(to + i * step))) {
        into.set(to + i * step, toLinear.applyAsDouble(value));
      }
    }
  }

  boolean wantsTable() {
    return filtered >= VALUES_BEFORE_TABLE;
  }

  /**
   * Returns the filtered value of every bit pattern of a type of one or two bytes. Looking a count
   * up takes a third of the time of converting and comparing it.
   */
  float[] table(SampleType type) {
    return tables.computeIfAbsent(
        type,
        key -> {
          double[] values = type.allValues();
          float[] table = new float[values.length];
          copy(values, 0, values.length, Samples.of(table), 0, 1);
          return table;
        });
  }

  double[] scratch(int count) {
    if (scratch.length < count) {
      scratch = new double[count];
    }
    return scratch;
  }
}
