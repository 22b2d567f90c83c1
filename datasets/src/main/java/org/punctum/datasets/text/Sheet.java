package org.punctum.datasets.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.text.TypedNumber;

/**
 * A table as people type it and spreadsheets save it. Cells are separated by tabs, semicolons,
 * bars, commas or spaces. There may be a title above it, and empty rows and {@code #} comments
 * anywhere.
 *
 * @param rows the table's first row, usually its header, and every row with content after it
 */
public record Sheet(List<Row> rows) {
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',', ' ');

  private static final Pattern SPACE_AROUND = Pattern.compile("^[\\s\\h]+|(?<![\\s\\h])[\\s\\h]+$");
  private static final Pattern BRACKETED = Pattern.compile("[(\\[][^()\\[\\]]*[)\\]]");
  private static final Pattern NOT_ALPHANUMERIC = Pattern.compile("[^\\p{L}\\p{N}]");

  /**
   * Finds the table in {@code text}, or returns nothing if no row opens one.
   *
   * @param opensTable recognises the first row, which settles both the separator and the title's
   *     end
   */
  public static Optional<Sheet> parse(String text, String source, Predicate<Row> opensTable) {
    for (char separator : SEPARATORS) {
      List<Row> rows = split(text, source, separator, opensTable);
      if (!rows.isEmpty()) {
        return Optional.of(new Sheet(rows));
      }
    }
    return Optional.empty();
  }

  public Row header() {
    return rows.get(0);
  }

  /** Returns the rows below the first. */
  public List<Row> body() {
    return rows.subList(1, rows.size());
  }

  private static List<Row> split(
      String text, String source, char separator, Predicate<Row> opensTable) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(separator != ' ')
            .setTrailingData(true)
            .get();
    List<Row> rows = new ArrayList<>();
    long line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        Row row = new Row(source, line, cells(record, separator));
        if (row.hasContent() && (!rows.isEmpty() || opensTable.test(row))) {
          rows.add(row);
        }
        line = parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException e) {
      if (!rows.isEmpty()) {
        throw new PunctumException(source + ", line " + line + ": a quote is never closed", e);
      }
    }
    return rows;
  }

  private static List<String> cells(CSVRecord record, char separator) {
    List<String> cells = new ArrayList<>();
    for (String raw : record) {
      String cell = SPACE_AROUND.matcher(raw).replaceAll("");
      if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** One row's trimmed cells, without the empty ones at its end. Lines count from 1. */
  public record Row(String source, long line, List<String> cells) {
    /** Returns a cell, which is empty if the column is negative or the row stops before it. */
    public String text(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Returns a cell's number, or fails with the line, the value and {@code what} it should be. */
    public double number(int column, String what) {
      String cell = text(column);
      String found = cell.isEmpty() ? "is empty" : "is \"" + cell + "\"";
      return TypedNumber.parse(cell)
          .orElseThrow(() -> fault(what + " " + found + ", where a number is needed"));
    }

    /**
     * Returns the first column headed by one of {@code names}, or -1. Letter case, spaces,
     * punctuation and a bracketed unit do not count: {@code Exposure (s)} is {@code exposure}.
     */
    public int column(String... names) {
      List<String> headings = cells.stream().map(Row::heading).toList();
      for (String name : names) {
        int column = headings.indexOf(heading(name));
        if (column >= 0) {
          return column;
        }
      }
      return -1;
    }

    /** Returns a failure that names this row's file and line. */
    public PunctumException fault(String problem) {
      return new PunctumException(source + ", line " + line + ": " + problem);
    }

    /**
     * A lone {@code #} heads a column of row numbers, and {@code #N/A} is a spreadsheet's error.
     */
    private boolean hasContent() {
      String first = text(0);
      boolean comment = first.startsWith("# ") || (first.startsWith("#") && cells.size() == 1);
      return !cells.isEmpty() && !comment && !first.startsWith("```");
    }

    private static String heading(String cell) {
      String plain = Normalizer.normalize(cell, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      return NOT_ALPHANUMERIC.matcher(BRACKETED.matcher(plain).replaceAll("")).replaceAll("");
    }
  }
}
