package org.punctum.job.ingest;

import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.Sheet;
import org.punctum.datasets.text.Sheet.Row;

/** Reads the table in which a user lists each frame's file, signal and mask. */
final class Manifest {
  private static final String[] FILE = {"file", "path", "file name", "file path", "image"};
  private static final String[] SIGNAL = {"signal", "signal_id", "signal name", "id", "sample"};
  private static final String[] MASK = {"mask", "mask number", "mask index", "mask id"};
  private static final String[] FRAME = {"frame", "frame number", "frame index"};
  private static final String[] EXPOSURE = {"exposure", "exposure time", "count time"};
  private static final String[] MONITOR = {"monitor", "monitor counts"};

  /**
   * One row.
   *
   * @param dataset empty if the row names none
   * @param frame its number in the file from 0, or -1 if the row gives none
   */
  record Entry(
      Row row,
      String file,
      String dataset,
      long frame,
      String signal,
      String mask,
      double exposure) {}

  private Manifest() {}

  static List<Entry> parse(String text, String source) {
    Sheet sheet =
        Sheet.parse(
                text,
                source,
                row ->
                    Stream.of(FILE, SIGNAL, MASK).filter(names -> row.column(names) >= 0).count()
                        >= 2)
            .orElseThrow(
                () ->
                    new PunctumException(
                        source
                            + " has no header row that names the columns file, signal and mask."));
    Row header = sheet.header();
    for (String[] names : List.of(FILE, SIGNAL, MASK)) {
      if (header.column(names) < 0) {
        throw header.fault(
            "there is no column " + names[0] + ", only " + String.join(", ", header.cells()));
      }
    }
    if (sheet.body().isEmpty()) {
      throw header.fault("no rows follow the header");
    }
    int[] columns =
        Stream.of(FILE, new String[] {"dataset"}, FRAME, SIGNAL, MASK, EXPOSURE, MONITOR)
            .mapToInt(header::column)
            .toArray();
    return sheet.body().stream().map(row -> entry(row, header, columns)).toList();
  }

  private static Entry entry(Row row, Row header, int[] columns) {
    if (row.cells().size() > header.cells().size()
        && row.cells().subList(header.cells().size(), row.cells().size()).stream()
            .allMatch(cell -> cell.matches("\\d+"))) {
      throw row.fault(
          "it has more cells than the header. Put a number with a decimal comma in quotes");
    }
    return new Entry(
        row,
        required(row, columns[0], "file"),
        row.text(columns[1]),
        row.text(columns[2]).isEmpty() ? -1 : frame(row, columns[2]),
        Normalizer.normalize(required(row, columns[3], "signal"), Normalizer.Form.NFC),
        required(row, columns[4], "mask"),
        factor(row, columns[5], "the exposure") * factor(row, columns[6], "the monitor"));
  }

  private static String required(Row row, int column, String name) {
    if (row.text(column).isEmpty()) {
      throw row.fault("the " + name + " is empty. Every row needs a file, a signal and a mask");
    }
    return row.text(column);
  }

  private static long frame(Row row, int column) {
    double frame = row.number(column, "the frame");
    if (frame < 0 || frame != Math.rint(frame)) {
      throw row.fault("the frame is " + row.text(column) + ", but frames are whole numbers from 0");
    }
    return (long) frame;
  }

  private static double factor(Row row, int column, String what) {
    double value = column < 0 ? 1 : row.number(column, what);
    if (value <= 0) {
      throw row.fault(what + " is " + row.text(column) + ", but must be above 0");
    }
    return value;
  }
}
