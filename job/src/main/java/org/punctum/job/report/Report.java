package org.punctum.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.solve.Setting;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.WholeFile;
import org.punctum.datasets.table.QualityReader;
import org.punctum.datasets.table.SignalReader;

/**
 * Sums up a result in one self-contained page. It needs no Spark: it streams the quality table and
 * the signals' ids, and reads the pixels of only the few signals that it shows.
 */
public final class Report {
  public static final String FILE_NAME = "report.html";

  private Report() {}

  public static void write(Configuration conf, Path result, Path page) throws IOException {
    Snapshot snapshot = Snapshot.ofResult(conf, result);
    QualitySummary statistics = count(conf, snapshot.tableFiles(Table.QUALITY));
    // A reference beam that is tilted against the object's gives the phase a carrier.
    boolean hasCarrier =
        "reference".equals(snapshot.record().settings().get(Setting.OPTICS.name()));
    Collection<SignalPreview> previews =
        preview(conf, snapshot.tableFiles(Table.SIGNALS), statistics.toPreview(), hasCarrier);
    Html html =
        new ReportPage(
                result.getName(),
                snapshot.record(),
                snapshot.provenance().givenFiles(),
                statistics,
                previews)
            .render();
    WholeFile.write(conf, page, out -> out.write(html.markup().getBytes(UTF_8)));
  }

  private static QualitySummary count(Configuration conf, List<TableFile> files) {
    QualitySummary statistics = new QualitySummary();
    for (TableFile file : files) {
      try (QualityReader reader = QualityReader.open(conf, file)) {
        while (reader.nextRow()) {
          statistics.add(ReportRow.read(reader));
        }
      }
    }
    return statistics;
  }

  private static Collection<SignalPreview> preview(
      Configuration conf, List<TableFile> files, List<ReportRow> chosen, boolean hasCarrier) {
    Map<String, SignalPreview> previews = new LinkedHashMap<>();
    chosen.forEach(row -> previews.put(row.id(), new SignalPreview(row)));
    if (hasCarrier) {
      read(conf, files, previews, SignalPreview::measureCarrier);
    }
    read(conf, files, previews, SignalPreview::add);
    return previews.values();
  }

  private static void read(
      Configuration conf,
      List<TableFile> files,
      Map<String, SignalPreview> previews,
      BiConsumer<SignalPreview, SignalReader> action) {
    for (TableFile file : files) {
      try (SignalReader reader = SignalReader.open(conf, file)) {
        while (reader.nextRow()) {
          SignalPreview preview = previews.get(reader.signalId());
          if (preview != null) {
            action.accept(preview, reader);
          }
        }
      }
    }
  }
}
