package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.DetectorMetadata.Interval;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.ValueFilter;

/**
 * Decides which raw values are real counts. Gap markers, saturated values, NaN and infinities are
 * not.
 */
public final class ValidValues {
  /** How many rows of the first frame are searched for negative counts. */
  private static final int SAMPLED_ROWS = 32;

  /** A shorter row or column could be at the ceiling by chance. */
  private static final int SHORTEST_GAP = 16;

  /**
   * What the user said in place of what files say.
   *
   * @param saturation the largest valid value
   * @param gapValues the values that mark a pixel as missing
   * @param findClipping whether grey frames are searched for clipping, as colour frames always are
   */
  public record Overrides(
      @Nullable Double saturation,
      @Nullable List<Double> gapValues,
      boolean ignoreGamma,
      boolean findClipping)
      implements Serializable {
    public static final Overrides NONE = new Overrides(null, null, false, false);
  }

  private final double lowest;
  private final double highest;
  private final List<Interval> gaps = new ArrayList<>();

  /** Reads a little of the frames, if the type alone does not tell which values are counts. */
  public ValidValues(FrameStack stack, Overrides overrides) {
    DetectorMetadata metadata = stack.recording().metadata();
    Double saturation = overrides.saturation();
    List<Double> given = overrides.gapValues();
    lowest = Math.max(-Double.MAX_VALUE, metadata.underload().orElse(-Double.MAX_VALUE));
    OptionalDouble limit =
        saturation != null ? OptionalDouble.of(saturation) : metadata.saturation();
    boolean search = limit.isEmpty() && (overrides.findClipping() || stack.channels() > 1);
    highest =
        Math.min(
            Double.MAX_VALUE,
            search ? ClippingLevel.highestValid(stack) : limit.orElse(Double.MAX_VALUE));
    if (given != null) {
      given.forEach(gap -> gaps.add(new Interval(gap, gap)));
      return;
    }
    metadata.gapValues().ifPresent(gaps::add);
    if (stack.type().isInteger() && stack.frameCount() > 0) {
      addUsualGaps(stack);
    }
  }

  /**
   * Detectors mark a gap with −1 and a bad pixel with −2, which are the two largest values of an
   * unsigned type. Some use the largest value of a signed type.
   */
  private void addUsualGaps(FrameStack stack) {
    SampleType type = stack.type();
    DetectorMetadata metadata = stack.recording().metadata();
    boolean signed = type.kind() == SampleType.Kind.SIGNED;
    if (type.bytes() >= Integer.BYTES) {
      addMarkers(Math.scalb(1.0, Integer.SIZE) - 1, true);
    }
    if (signed && (type.bytes() == Integer.BYTES || !hasNegativeCounts(stack))) {
      addMarkers(-1, true);
    }
    int depth = metadata.gapDepth().orElse(0);
    if (depth > 0) {
      addMarkers(Math.scalb(1.0, depth) - 1, depth % Byte.SIZE == 0);
    }
    // A limit at the ceiling says that the ceiling is a count, and in 8 bits it usually is one.
    if (highest != type.largest()
        && metadata.linearValue(0).isEmpty()
        && (type.bytes() > 1 || hasLineOf(type.largest(), stack))) {
      addMarkers(type.largest(), !signed);
    }
  }

  private void addMarkers(double gap, boolean badPixelsToo) {
    gaps.add(new Interval(badPixelsToo && highest != gap - 1 ? gap - 1 : gap, gap));
  }

  /** Where a dark was subtracted, −1 and −2 are counts like the values below them. */
  private static boolean hasNegativeCounts(FrameStack stack) {
    Region frame = Region.of(stack.frameShape());
    long step = Math.max(1, frame.height() / SAMPLED_ROWS);
    for (long row = 0; row < frame.height(); row += step) {
      if (Arrays.stream(line(stack, row, 0, 1, frame.width())).anyMatch(value -> value < -2)) {
        return true;
      }
    }
    return false;
  }

  /** A gap between a detector's modules crosses the whole frame, which clipping seldom does. */
  private static boolean hasLineOf(double marker, FrameStack stack) {
    Region frame = Region.of(stack.frameShape());
    if (Math.min(frame.height(), frame.width()) < SHORTEST_GAP) {
      return false;
    }
    double[] top = line(stack, 0, 0, 1, frame.width());
    for (int column = 0; column < top.length; column++) {
      if (top[column] == marker && isAll(marker, line(stack, 0, column, frame.height(), 1))) {
        return true;
      }
    }
    double[] left = line(stack, 0, 0, frame.height(), 1);
    for (int row = 0; row < left.length; row++) {
      if (left[row] == marker && isAll(marker, line(stack, row, 0, 1, frame.width()))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAll(double marker, double[] values) {
    return Arrays.stream(values).allMatch(value -> value == marker);
  }

  /** Reads a row or a column of the first frame, or as much of it as a strip holds. */
  private static double[] line(FrameStack stack, long top, long left, long height, long width) {
    Region line =
        new Region(
            top, left, Math.min(height, FrameStack.STRIP), Math.min(width, FrameStack.STRIP));
    double[] values = new double[(int) line.pixels()];
    stack.read(0, line, values);
    return values;
  }

  public boolean isGap(double value) {
    for (Interval gap : gaps) {
      if (value >= gap.from() && value <= gap.to()) {
        return true;
      }
    }
    return false;
  }

  public boolean isValid(double value) {
    return value >= lowest && value <= highest && !isGap(value);
  }

  /** Returns a filter for one reader, which makes the valid values linear if there is a rule. */
  ValueFilter filter(@Nullable DoubleUnaryOperator toLinear) {
    double from = lowest;
    double to = highest;
    for (Interval gap : gaps) {
      if (gap.from() <= 0) {
        from = Math.max(from, Math.nextUp(gap.to()));
      } else {
        to = Math.min(to, Math.nextDown(gap.from()));
      }
    }
    return new ValueFilter(from, to, this::isValid, toLinear);
  }
}
