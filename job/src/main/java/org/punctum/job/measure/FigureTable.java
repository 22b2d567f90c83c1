package org.punctum.job.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSink;
import org.punctum.datasets.store.WholeFile;
import org.punctum.datasets.table.Columns;
import org.punctum.job.export.CsvText;
import org.punctum.job.export.ExportFolder;

/** Writes the rows of figures as CSV and as Parquet, in one pass. An unknown figure is empty. */
record FigureTable(List<FigureColumn> columns) {
  static final String CSV = "figures.csv";
  static final String PARQUET = "figures.parquet";

  /** Each row is also given to an observer. */
  void write(ExportFolder folder, Iterator<FigureRow> rows, Consumer<FigureRow> observer) {
    Path draft = new Path(folder.folder(), ".punctum-" + UUID.randomUUID() + ".tmp");
    List<OutputColumn> fields = fields();
    try {
      folder.write(
          Map.of(
              CSV,
              out -> {
                CSVPrinter csv = printer(out);
                csv.printRecord(fields.stream().map(OutputColumn::name).toList());
                try (ParquetSink parquet =
                    ParquetSink.create(folder.conf(), draft, fields, 1 << 22)) {
                  while (rows.hasNext()) {
                    FigureRow row = rows.next();
                    List<@Nullable Object> cells = cells(row);
                    cells.forEach(parquet::add);
                    print(csv, cells);
                    observer.accept(row);
                  }
                }
                csv.flush();
                folder.delete(PARQUET);
                WholeFile.moveInTask(folder.conf(), draft, new Path(folder.folder(), PARQUET));
              }));
    } finally {
      WholeFile.delete(folder.conf(), draft);
    }
  }

  /** Text is quoted, so that a reader can tell the id 007 from a number. */
  static CSVPrinter printer(OutputStream out) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();
    return new CSVPrinter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), format);
  }

  static void print(CSVPrinter csv, List<@Nullable Object> cells) throws IOException {
    for (Object cell : cells) {
      csv.print(cell instanceof String text ? CsvText.of(text) : cell);
    }
    csv.println();
  }

  static @Nullable Double cell(double figure) {
    return Double.isNaN(figure) ? null : figure;
  }

  private List<OutputColumn> fields() {
    List<OutputColumn> fields = new ArrayList<>();
    for (String name : List.of(Columns.SIGNAL_ID, "name", "status")) {
      fields.add(OutputColumn.scalar(name, ColumnType.STRING));
    }
    for (FigureColumn column : columns) {
      fields.add(OutputColumn.scalar(column.name(), ColumnType.DOUBLE));
      if (column.sigma() != null) {
        fields.add(OutputColumn.scalar(column.sigmaName(), ColumnType.DOUBLE));
      }
    }
    fields.add(OutputColumn.scalar("unwrapping_in_doubt", ColumnType.BOOLEAN));
    fields.add(OutputColumn.scalar("reason", ColumnType.STRING));
    return fields;
  }

  private List<@Nullable Object> cells(FigureRow row) {
    List<@Nullable Object> cells = new ArrayList<>();
    cells.add(row.id().equals(Columns.MISSING_ID) ? null : row.id());
    cells.add(row.status() == Status.REJECTED ? null : row.name());
    cells.add(row.status().label());
    for (int i = 0; i < columns.size(); i++) {
      cells.add(cell(row.values()[i]));
      if (columns.get(i).sigma() != null) {
        cells.add(cell(row.sigmas()[i]));
      }
    }
    cells.add(row.unwrappingInDoubt());
    cells.add(row.reason().isEmpty() ? null : row.reason());
    return cells;
  }
}
