package org.punctum.job.inspect;

import java.io.Serializable;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.QualityReader;

/** The verdicts in a result's quality table. */
final class QualityCensus implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern NUMBER = Pattern.compile("(?<!mask )\\b\\d[\\d.,]*(e[-+]?\\d+)?");

  private final Kinds statuses = new Kinds();
  private final Kinds reasons = new Kinds();
  private long lostPixels;
  private double worstError = Double.NEGATIVE_INFINITY;

  static QualityCensus of(Configuration conf, TableFile file) {
    QualityCensus census = new QualityCensus();
    try (QualityReader rows = QualityReader.open(conf, file)) {
      while (rows.nextRow()) {
        String status = rows.status().label();
        census.statuses.add(status, rows.signalId());
        if (rows.status() != Status.OK) {
          // Reasons that differ only in their figures are one kind.
          census.reasons.add(
              status + ", " + NUMBER.matcher(Objects.toString(rows.reason(), "")).replaceAll("N"),
              rows.signalId());
        }
        double lost = rows.number(QualityColumn.LOST_PIXELS);
        double error = rows.number(QualityColumn.PREDICTED_NMSE);
        census.lostPixels += lost > 0 ? (long) lost : 0;
        census.worstError = error > census.worstError ? error : census.worstError;
      }
    }
    return census;
  }

  QualityCensus merge(QualityCensus other) {
    statuses.merge(other.statuses);
    reasons.merge(other.reasons);
    lostPixels += other.lostPixels;
    worstError = Math.max(worstError, other.worstError);
    return this;
  }

  void describe(Findings findings) {
    findings.put("status", statuses.counts());
    findings.put("lost_pixels", lostPixels);
    findings.put("worst_nmse", Double.isFinite(worstError) ? worstError : null);
    reasons.warn(findings, 0, "%s");
  }
}
