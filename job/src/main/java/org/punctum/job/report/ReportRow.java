package org.punctum.job.report;

import java.util.Comparator;
import java.util.Objects;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.Status;
import org.punctum.datasets.table.QualityReader;

/** One signal's line in the report. A figure that is not known is NaN. */
record ReportRow(
    String id,
    Status status,
    String reason,
    double predictedNmse,
    double noiseLevel,
    double anchorAmplitude,
    double lostPixels) {
  /** Rejected, degraded, ok; then by predicted error, of which an unknown one is the worst. */
  static final Comparator<ReportRow> WORST_FIRST =
      Comparator.comparing(ReportRow::status)
          .thenComparingDouble(ReportRow::predictedNmse)
          .thenComparingDouble(ReportRow::lostPixels)
          .reversed()
          .thenComparing(ReportRow::id);

  private static final int LONGEST_ID = 200;
  private static final int LONGEST_REASON = 600;

  static ReportRow read(QualityReader reader) {
    return new ReportRow(
        reader.signalId(),
        reader.status(),
        shortened(Objects.requireNonNullElse(reader.reason(), ""), LONGEST_REASON),
        reader.number(QualityColumn.PREDICTED_NMSE),
        reader.number(QualityColumn.NOISE_LEVEL),
        reader.number(QualityColumn.ANCHOR_AMPLITUDE),
        reader.number(QualityColumn.LOST_PIXELS));
  }

  String shownId() {
    return shortened(id, LONGEST_ID);
  }

  /** Cuts out the middle, since ids tend to differ at their end. */
  static String shortened(String text, int longest) {
    return text.length() <= longest
        ? text
        : text.substring(0, longest / 2) + "…" + text.substring(text.length() - longest / 2);
  }
}
