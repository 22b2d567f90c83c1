package org.punctum.datasets.masks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.text.Sheet;
import org.punctum.datasets.text.Sheet.Row;
import org.punctum.datasets.text.TypedText;

/**
 * Measured masks as a table with a row for each: its number, if wanted, and its coefficients a0 and
 * a1, as real and imaginary parts or as amplitudes and phases.
 */
public final class MaskTable {
  private static final String HEADER = "mask,a0_re,a0_im,a1_re,a1_im";
  private static final String EXPECTED =
      "the columns a0_re, a0_im, a1_re and a1_im, or a0_amplitude, a0_phase, a1_amplitude and"
          + " a1_phase, and a row for each mask";

  private MaskTable() {}

  public static MaskSet read(Configuration conf, Path path) {
    TypedText typed = TypedText.read(conf, path);
    return parse(typed.text(), typed.source());
  }

  public static MaskSet parse(String text, String source) {
    List<Mask> masks =
        Sheet.parse(text, source, row -> Columns.named(row).isPresent())
            .map(MaskTable::withHeader)
            .orElseGet(() -> withoutHeader(text, source));
    try {
      return MaskSet.measured(masks);
    } catch (UsageException unusable) {
      throw new UsageException(source + ": " + unusable.getMessage());
    }
  }

  /** Returns the table that {@link #parse} reads back exactly. */
  public static String format(MaskSet masks) {
    StringBuilder text = new StringBuilder(HEADER).append('\n');
    for (int m = 0; m < masks.count(); m++) {
      Mask mask = masks.get(m);
      text.append(m + 1);
      for (Complex coefficient : List.of(mask.a0(), mask.a1())) {
        text.append(',').append(coefficient.re()).append(',').append(coefficient.im());
      }
      text.append('\n');
    }
    return text.toString();
  }

  /**
   * Headings that are not understood might mean another order, so they are not taken as a title.
   */
  private static List<Mask> withoutHeader(String text, String source) {
    Sheet sheet =
        Sheet.parse(text, source, MaskTable::mostlyNumbers)
            .orElseThrow(
                () -> new PunctumException(source + " has no masks: it needs " + EXPECTED));
    Row first = sheet.header();
    Sheet.parse(text, source, row -> row.line() < first.line() && heads(row, first))
        .filter(headed -> headed.body().contains(first))
        .ifPresent(
            headed -> {
              throw headed
                  .header()
                  .fault("these headings are unknown; the table needs " + EXPECTED);
            });
    int width = first.cells().size();
    for (Row row : sheet.rows()) {
      if (width > 5 || row.cells().size() != width) {
        throw row.fault(
            "this row has "
                + row.cells().size()
                + " cells; without headings, every row needs the"
                + " four numbers a0_re, a0_im, a1_re and a1_im, perhaps after the mask's number");
      }
    }
    int from = width - 4;
    return masks(
        sheet.rows(),
        new Columns(
            from - 1, new int[] {from, from + 1, from + 2, from + 3}, false, new boolean[2]));
  }

  private static List<Mask> withHeader(Sheet sheet) {
    for (Row row : sheet.body()) {
      if (row.cells().size() > sheet.header().cells().size()) {
        throw row.fault(
            "this row has more cells than there are headings; if commas mark decimals, part the"
                + " cells with semicolons");
      }
    }
    Columns columns = Columns.named(sheet.header()).orElseThrow();
    List<Row> body = sheet.body();
    boolean unitsRow = !body.isEmpty() && numbersIn(body.get(0)) == 0;
    return unitsRow
        ? masks(body.subList(1, body.size()), columns.withUnits(body.get(0)))
        : masks(body, columns);
  }

  private static boolean heads(Row row, Row first) {
    return row.cells().size() == first.cells().size()
        && row.cells().stream().filter(String::isEmpty).count() <= 1;
  }

  /** One cell may be wrong, so that a mistyped first row is reported and not skipped as a title. */
  private static boolean mostlyNumbers(Row row) {
    long numbers = numbersIn(row);
    return numbers >= 3 && numbers >= row.cells().size() - 1;
  }

  private static long numbersIn(Row row) {
    return row.cells().stream().filter(cell -> TypedNumber.parse(cell).isPresent()).count();
  }

  private static List<Mask> masks(List<Row> rows, Columns columns) {
    TreeMap<Double, Mask> byNumber = new TreeMap<>();
    for (Row row : rows) {
      double number = columns.mask < 0 ? byNumber.size() : row.number(columns.mask, "the mask");
      Mask mask = new Mask(columns.coefficient(row, 0), columns.coefficient(row, 1));
      if (byNumber.put(number, mask) != null) {
        throw row.fault("mask " + row.text(columns.mask) + " is listed twice");
      }
    }
    double next = byNumber.containsKey(0.0) ? 0 : 1;
    for (double number : byNumber.keySet()) {
      if (number != next) {
        throw new PunctumException(
            rows.get(0).source()
                + " has no mask "
                + (long) next
                + ": number them 1, 2, 3 and so on");
      }
      next++;
    }
    return new ArrayList<>(byNumber.values());
  }

  /**
   * Where the numbers are.
   *
   * @param mask the column of the masks' numbers, or -1
   * @param parts the columns of a0's two numbers, then a1's
   * @param radians for each coefficient, whether its phase is headed as being in radians
   */
  private record Columns(int mask, int[] parts, boolean polar, boolean[] radians) {
    static Optional<Columns> named(Row header) {
      return named(header, false, List.of("re", "real"), List.of("im", "imag", "imaginary"))
          .or(() -> named(header, true, List.of("amplitude", "abs"), List.of("phase", "arg")));
    }

    private static Optional<Columns> named(
        Row header, boolean polar, List<String> first, List<String> second) {
      int[] parts = new int[4];
      Arrays.setAll(parts, i -> column(header, "a" + i / 2, i % 2 == 0 ? first : second));
      if (Arrays.stream(parts).anyMatch(column -> column < 0)) {
        return Optional.empty();
      }
      int mask = header.column("mask", "m", "index");
      return Optional.of(new Columns(mask, parts, polar, new boolean[2]).withUnits(header));
    }

    /** Takes the unit of the phases from the headings, or from a row below them. */
    Columns withUnits(Row row) {
      boolean first = radians[0] || inRadians(row.text(parts[1]));
      boolean second = radians[1] || inRadians(row.text(parts[3]));
      return new Columns(mask, parts, polar, new boolean[] {first, second});
    }

    private static int column(Row header, String coefficient, List<String> names) {
      List<String> headings = new ArrayList<>();
      for (String name : names) {
        headings.addAll(List.of(coefficient + name, name + coefficient));
      }
      return header.column(headings.toArray(String[]::new));
    }

    /** The German and Scandinavian word for degrees, Grad, is not radians. */
    private static boolean inRadians(String heading) {
      return heading.toLowerCase(Locale.ROOT).matches(".*\\brad(ians?)?\\b.*");
    }

    Complex coefficient(Row row, int index) {
      String name = "a" + index + "_";
      double first = row.number(parts[2 * index], name + (polar ? "amplitude" : "re"));
      double second = row.number(parts[2 * index + 1], name + (polar ? "phase" : "im"));
      return polar
          ? Complex.polar(first, radians[index] ? second : Math.toRadians(second))
          : new Complex(first, second);
    }
  }
}
