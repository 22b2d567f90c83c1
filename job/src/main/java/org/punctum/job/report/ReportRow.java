package org.punctum.job.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.punctum.core.fringe.FringeQuality;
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
    double lostPixels,
    List<String> unchecked,
    Map<String, String> fitted,
    @Nullable FringeQuality fringes) {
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
        reader.number(QualityColumn.LOST_PIXELS),
        reader.unchecked(),
        reader.fittedFigures(),
        reader.value(QualityColumn.FRINGE_MAPS.columnName()) instanceof String maps
            ? new FringeQuality(
                reader.number(QualityColumn.FRINGE_MODULATION),
                reader.number(QualityColumn.FRINGE_RESIDUAL),
                maps)
            : null);
  }

  /** The reason, and what was not checked. */
  String remarks() {
    return unchecked.isEmpty()
        ? reason
        : (reason.isEmpty() ? "" : reason + ". ")
            + "Not checked: "
            + String.join("; ", unchecked)
            + ".";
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
