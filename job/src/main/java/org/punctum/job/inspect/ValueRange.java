package org.punctum.job.inspect;

import java.io.Serializable;

/** The least, the greatest and the sum of the finite values seen, and how many were not finite. */
final class ValueRange implements Serializable {
  private static final long serialVersionUID = 1L;

  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private double sum;

  /** What rounding has dropped from the sum (Neumaier's compensation). */
  private double residue;

  private long count;
  private long notFinite;

  void add(double value) {
    count++;
    if (Double.isFinite(value)) {
      min = value < min ? value : min;
      max = value > max ? value : max;
      addToSum(value);
    } else {
      notFinite++;
    }
  }

  ValueRange merge(ValueRange other) {
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    addToSum(other.sum);
    residue += other.residue;
    count += other.count;
    notFinite += other.notFinite;
    return this;
  }

  long count() {
    return count;
  }

  long notFinite() {
    return notFinite;
  }

  /** Adds {@code min}, {@code max} and {@code sum}, which are null if no value was finite. */
  void describe(Findings findings, boolean complex) {
    if (complex) {
      findings.put("range_of", "amplitude");
    }
    boolean any = count > notFinite;
    findings.put("min", any ? number(min) : null);
    findings.put("max", any ? number(max) : null);
    findings.put("sum", any ? number(sum + residue) : null);
  }

  private void addToSum(double value) {
    double next = sum + value;
    residue += Math.abs(sum) >= Math.abs(value) ? (sum - next) + value : (value - next) + sum;
    sum = next;
  }

  private static Number number(double value) {
    if (value == Math.rint(value) && Math.abs(value) <= 0x1p53) {
      return (long) value;
    }
    return value;
  }
}
