package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.ValueFilter;

/**
 * Decides which raw values are real counts. Gap markers, saturated values, NaN and infinities are
 * not.
 */
public final class ValidValues {
  private static final double EIGER_WIDE_GAP = 0xFFFF_FFFFL;

  /**
   * What the user said in place of what files say.
   *
   * @param saturation the largest valid value
   * @param gapValues the values that mark a pixel as missing
   */
  public record Overrides(@Nullable Double saturation, @Nullable List<Double> gapValues)
      implements Serializable {
    public static final Overrides NONE = new Overrides(null, null);
  }

  private final double lowest;
  private final double highest;
  private final double[] gaps;

  public ValidValues(Recording recording, Overrides overrides) {
    DetectorMetadata metadata = recording.metadata();
    Double saturation = overrides.saturation();
    List<Double> given = overrides.gapValues();
    lowest = Math.max(-Double.MAX_VALUE, metadata.underload().orElse(-Double.MAX_VALUE));
    highest =
        Math.min(
            Double.MAX_VALUE,
            saturation != null ? saturation : metadata.saturation().orElse(Double.MAX_VALUE));
    gaps =
        given != null
            ? given.stream().mapToDouble(Double::doubleValue).toArray()
            : usualGaps(recording);
  }

  /** An Eiger marks gaps with 2^depth − 1. A Pilatus, which writes int32, uses −1 and −2. */
  private static double[] usualGaps(Recording recording) {
    SampleType type = recording.array().type();
    if (!type.isInteger()) {
      return new double[0];
    }
    DoubleStream.Builder gaps = DoubleStream.builder();
    recording.metadata().gapDepth().ifPresent(depth -> gaps.add(Math.scalb(1.0, depth) - 1));
    if (type.bytes() == Integer.BYTES) {
      gaps.add(EIGER_WIDE_GAP).add(-1).add(-2);
    }
    return gaps.build().toArray();
  }

  public boolean isGap(double value) {
    for (double gap : gaps) {
      if (value == gap) {
        return true;
      }
    }
    return false;
  }

  public boolean isValid(double value) {
    return value >= lowest && value <= highest && !isGap(value);
  }

  /** Returns a filter for one reader. */
  ValueFilter filter() {
    double from =
        Arrays.stream(gaps).filter(gap -> gap <= 0).map(Math::nextUp).reduce(lowest, Math::max);
    double to =
        Arrays.stream(gaps).filter(gap -> gap > 0).map(Math::nextDown).reduce(highest, Math::min);
    return new ValueFilter(from, to, this::isValid);
  }
}
