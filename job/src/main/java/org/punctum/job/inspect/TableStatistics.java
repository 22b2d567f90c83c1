package org.punctum.job.inspect;

import java.io.Serializable;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.StackedArray;

/** What the signals of a table have in common, and where they differ. */
final class TableStatistics implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ValueRange range = new ValueRange();
  private final CategoryCounts shapes = new CategoryCounts();
  private final CategoryCounts masks = new CategoryCounts();
  private final CategoryCounts faults = new CategoryCounts();
  private long signals;
  private long unshaped;

  /** The masks and sides of any one signal. */
  private long[] sides = new long[0];

  TableStatistics add(SignalContents signal) {
    signals++;
    unshaped += signal.shape == null ? 1 : 0;
    range.merge(signal.range);
    shapes.add(Box.show(signal.sides()), signal.id);
    signal.fault().ifPresent(fault -> faults.add(fault, signal.id));
    sides = signal.sides();
    if (!signal.masks.isEmpty()) {
      masks.add(signal.masks.toString(), signal.id);
      sides = StackedArray.join(new long[] {signal.masks.size()}, sides);
    }
    return this;
  }

  TableStatistics merge(TableStatistics other) {
    signals += other.signals;
    unshaped += other.unshaped;
    range.merge(other.range);
    shapes.merge(other.shapes);
    masks.merge(other.masks);
    faults.merge(other.faults);
    sides = other.signals > 0 ? other.sides : sides;
    return this;
  }

  void describe(Findings findings, String dtype) {
    boolean uniform = shapes.counts().size() == 1 && masks.counts().size() <= 1;
    findings.put("signals", signals);
    if (uniform) {
      findings.put("shape", StackedArray.join(new long[] {signals}, sides));
    } else {
      findings.put("signal_shapes", shapes.counts());
    }
    masks.commonestFirst().stream()
        .findFirst()
        .ifPresent(usual -> findings.put("masks", usual.text()));
    findings.put("dtype", dtype);
    range.describe(findings, dtype.startsWith("<c"));
    findings.put("lost_values", range.notFinite());
    masks.warn(findings, 1, "the masks are %s, unlike most.");
    faults.warn(findings, 0, "%s.");
    findings.warn(
        unshaped,
        "signal",
        "No shape is given for %s, taken as one-dimensional. For images, give --shape HxW.");
    if (signals == 0) {
      findings.warn("The table holds no signals.");
    }
  }
}
