package org.punctum.job.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.Iterator;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.punctum.datasets.store.WholeFile;
import org.punctum.job.engine.Partitioned;

/** The table that says which files belong to which signal, and why a signal has none. */
record ExportIndex(Partitioned<ExportEntry> entries) implements WholeFile.Content {
  static final String NAME = "index.csv";

  @Override
  public void writeTo(OutputStream out) throws IOException {
    CSVPrinter csv =
        new CSVPrinter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), CSVFormat.RFC4180);
    csv.printRecord("signal_id", "name", "status", "reason");
    for (Iterator<String[]> rows = entries.map(ExportIndex::cells).iterator(); rows.hasNext(); ) {
      csv.printRecord((Object[]) rows.next());
    }
    csv.flush();
  }

  private static String[] cells(ExportEntry entry) {
    return new String[] {
      CsvText.of(entry.id()),
      entry.rejected() ? "" : CsvText.of(entry.name()),
      entry.verdict().status().label(),
      CsvText.of(entry.verdict().reason())
    };
  }
}
