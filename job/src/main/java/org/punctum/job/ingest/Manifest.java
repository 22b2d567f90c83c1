package org.punctum.job.ingest;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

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

  /** The columns' places, or -1 for those that are absent. */
  private record Places(
      int file, int dataset, int frame, int signal, int mask, int exposure, int monitor) {}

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
    Places places =
        new Places(
            header.column(FILE),
            header.column("dataset"),
            header.column(FRAME),
            header.column(SIGNAL),
            header.column(MASK),
            header.column(EXPOSURE),
            header.column(MONITOR));
    IntStream.of(places.exposure(), places.monitor())
        .filter(column -> column >= 0)
        .forEach(column -> requirePlainCommas(sheet, column));
    return sheet.body().stream().map(row -> entry(row, places)).toList();
  }

  private static Entry entry(Row row, Places places) {
    return new Entry(
        row,
        required(row, places.file(), "file"),
        row.text(places.dataset()),
        row.text(places.frame()).isEmpty() ? -1 : frame(row, places.frame()),
        Normalizer.normalize(required(row, places.signal(), "signal"), Normalizer.Form.NFC),
        required(row, places.mask(), "mask"),
        factor(row, places.exposure(), "the exposure")
            * factor(row, places.monitor(), "the monitor"));
  }

  /** Refuses a comma that has cut a number in two, and commas that may all group thousands. */
  private static void requirePlainCommas(Sheet sheet, int column) {
    for (Row row : sheet.body()) {
      if (row.cells().size() > sheet.header().cells().size()
          && row.text(column + 1).matches("\\d+")) {
        throw row.fault(
            "it has more cells than the header. Put a number with a decimal comma in quotes");
      }
    }
    List<Row> withCommas =
        sheet.body().stream().filter(row -> row.text(column).contains(",")).toList();
    if (!withCommas.isEmpty()
        && withCommas.stream().allMatch(row -> THOUSANDS.matcher(row.text(column)).matches())) {
      Row first = withCommas.get(0);
      throw first.fault(
          "the comma in "
              + first.text(column)
              + " may mark decimals or thousands. Use a point, or none");
    }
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
