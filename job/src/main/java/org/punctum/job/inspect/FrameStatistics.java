package org.punctum.job.inspect;

import java.io.Serializable;
import java.util.BitSet;
import org.apache.hadoop.conf.Configuration;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.Recording.Axes;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.Window.Content;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.ValidValues;

/**
 * The range of the stored values of some frames, and the counts of their invalid ones. Complex
 * values count by their magnitude.
 */
final class FrameStatistics implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Frames of a {@link #storedView}, from {@code from} up to {@code to}. */
  record Part(ArrayName name, long from, long to) implements Serializable {}

  private final ValueRange range = new ValueRange();
  private boolean complex;
  private long unwritten;
  private long notFinite;
  private long gaps;
  private long outOfRange;
  private long clipped;
  private long blankFrames;

  /** Returns the array with its last two axes as a frame, whatever they mean. */
  static FrameStack storedView(DetectorFile file, Recording recording) {
    Recording plain =
        new Recording(
            recording.dataset(),
            recording.array(),
            Axes.GREY,
            recording.encoding(),
            recording.metadata());
    return file.frames(plain, FrameLayout.IMAGES);
  }

  static FrameStatistics of(Configuration conf, Part part) {
    FrameStatistics statistics = new FrameStatistics();
    try (DetectorFile file = DetectorFile.open(conf, part.name().hadoopPath())) {
      Recording recording = file.recording(part.name().dataset(), Role.FRAMES);
      FrameStack stack = storedView(file, recording);
      ValidValues valid = new ValidValues(stack, ValidValues.Overrides.NONE);
      double[] stored = new double[FrameStack.STRIP];
      double[] other = new double[FrameStack.STRIP];
      BitSet lit = new BitSet();
      stack.forEachStrip(
          part.from(),
          part.to(),
          (frame, strip) -> {
            stack.read(frame, strip, Content.STORED, stored);
            stack.read(
                frame, strip, stack.isComplex() ? Content.IMAGINARY : Content.MEASURED, other);
            if (statistics.add(stack.type(), valid, stored, other, (int) strip.pixels())) {
              lit.set((int) (frame - part.from()));
            }
          });
      statistics.blankFrames =
          recording.axes() == Axes.COLOUR ? 0 : part.to() - part.from() - lit.cardinality();
    }
    return statistics;
  }

  /** Takes stored values beside their imaginary or measured ones. Returns whether any has light. */
  private boolean add(
      SampleType type, ValidValues valid, double[] stored, double[] other, int count) {
    complex = type.kind() == SampleType.Kind.COMPLEX;
    double ceiling = type.isInteger() ? type.largest() : Double.NaN;
    boolean lit = false;
    for (int i = 0; i < count; i++) {
      double value = complex ? Math.hypot(stored[i], other[i]) : stored[i];
      range.add(value);
      if (!Double.isFinite(value)) {
        notFinite++;
      } else if (Double.isNaN(other[i])) {
        unwritten++;
      } else if (valid.isValid(value)) {
        clipped += value == ceiling ? 1 : 0;
        lit |= value != 0;
      } else if (valid.isGap(value)) {
        gaps++;
      } else {
        outOfRange++;
      }
    }
    return lit;
  }

  FrameStatistics merge(FrameStatistics other) {
    range.merge(other.range);
    complex |= other.complex;
    unwritten += other.unwritten;
    notFinite += other.notFinite;
    gaps += other.gaps;
    outOfRange += other.outOfRange;
    clipped += other.clipped;
    blankFrames += other.blankFrames;
    return this;
  }

  void describe(Findings findings) {
    range.describe(findings, complex);
    findings.put("lost_values", unwritten + notFinite + gaps + outOfRange);
    findings.warn(unwritten, "value", "Nothing was ever written for %s, which ingest makes lost.");
    findings.warn(notFinite, "value", "NaN or infinity stands in %s, which the range leaves out.");
    findings.warn(gaps, "value", "A detector's gap marker stands in %s; see --gap-values.");
    findings.warn(
        outOfRange, "value", "The detector's recorded limits rule out %s; see --saturation.");
    findings.warn(
        clipped,
        "value",
        "The type's ceiling is reached by %s. If that is clipping, set --saturation one below it.");
    findings.warn(blankFrames, "frame", "There is nothing but zeros and lost values in %s.");
  }
}
