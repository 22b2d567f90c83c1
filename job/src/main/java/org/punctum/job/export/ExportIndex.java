package org.punctum.job.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.Iterator;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.punctum.datasets.store.WholeFile;
import org.punctum.job.engine.Partitioned;

/** The table that says which files belong to which signal, and why a signal has none. */
record ExportIndex(Partitioned<ExportEntry> entries) implements WholeFile.Content {
  static final String NAME = "index.csv";

  /** What a spreadsheet would compute instead of show. A whole number is harmless. */
  private static final Pattern FORMULA = Pattern.compile("(?!-\\d+\\z)[=+@\\t\\r-]");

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
      text(entry.id()),
      entry.rejected() ? "" : text(entry.name()),
      entry.verdict().status().label(),
      text(entry.verdict().reason())
    };
  }

  private static String text(String cell) {
    return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
  }
}
