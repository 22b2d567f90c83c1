package org.punctum.job.inspect;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.QualityReader;
import org.punctum.datasets.text.NumericOrder;

/** The counts of statuses and reasons in a result's quality table. */
final class QualityStatistics implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern NUMBER =
      Pattern.compile("(?<!mask )[-+]?\\b\\d[\\d.,]*(e[-+]?\\d+)?");

  private final CategoryCounts statuses = new CategoryCounts();
  private final CategoryCounts reasons = new CategoryCounts();
  private final CategoryCounts unchecked = new CategoryCounts();

  /** The figures of the first signal that has any. */
  private Map<String, String> fitted = Map.of();

  private String fittedSignal = "";
  private long lostPixels;
  private double worstError = Double.NEGATIVE_INFINITY;

  static QualityStatistics of(Configuration conf, TableFile file) {
    QualityStatistics statistics = new QualityStatistics();
    try (QualityReader rows = QualityReader.open(conf, file)) {
      while (rows.nextRow()) {
        String status = rows.status().label();
        statistics.statuses.add(status, rows.signalId());
        if (rows.status() != Status.OK) {
          // Reasons that differ only in their figures are one kind.
          String reason = status + ", " + Objects.toString(rows.reason(), "");
          statistics.reasons.add(NUMBER.matcher(reason).replaceAll("N"), rows.signalId(), reason);
        }
        rows.unchecked().forEach(check -> statistics.unchecked.add(check, rows.signalId()));
        statistics.offerFitted(rows.signalId(), rows.fittedFigures());
        double lost = rows.number(QualityColumn.LOST_PIXELS);
        double error = rows.number(QualityColumn.PREDICTED_NMSE);
        statistics.lostPixels += lost > 0 ? (long) lost : 0;
        statistics.worstError = error > statistics.worstError ? error : statistics.worstError;
      }
    }
    return statistics;
  }

  QualityStatistics merge(QualityStatistics other) {
    statuses.merge(other.statuses);
    reasons.merge(other.reasons);
    unchecked.merge(other.unchecked);
    offerFitted(other.fittedSignal, other.fitted);
    lostPixels += other.lostPixels;
    worstError = Math.max(worstError, other.worstError);
    return this;
  }

  void describe(Findings findings) {
    findings.put("status", statuses.counts());
    findings.put("lost_pixels", lostPixels);
    findings.put("worst_nmse", Double.isFinite(worstError) ? worstError : null);
    if (!fitted.isEmpty()) {
      Map<String, String> figures = new LinkedHashMap<>(Map.of("signal", fittedSignal));
      figures.putAll(fitted);
      findings.put("fitted", figures);
    }
    if (!unchecked.counts().isEmpty()) {
      findings.put("unchecked", unchecked.counts());
    }
    reasons.warn(findings, 0, "%s");
  }

  private void offerFitted(String signalId, Map<String, String> figures) {
    if (!figures.isEmpty()
        && (fitted.isEmpty() || NumericOrder.NAMES.compare(signalId, fittedSignal) < 0)) {
      fitted = figures;
      fittedSignal = signalId;
    }
  }
}
