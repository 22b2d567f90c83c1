package org.punctum.datasets.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/** Reads whole columns with our cursors, in the form in which other readers' rows are compared. */
public final class Rows {
  public static final Configuration HADOOP = new Configuration();

  private Rows() {}

  public static org.apache.hadoop.fs.Path hadoop(Path path) {
    return new org.apache.hadoop.fs.Path("file", null, path.toAbsolutePath().toString());
  }

  public static TableFile file(Path path) {
    return TableFiles.list(HADOOP, hadoop(path)).get(0);
  }

  public static ParquetSource open(Path path) {
    return ParquetSource.open(HADOOP, file(path));
  }

  /** Returns a number or a list of them as doubles, with NaN for null; a null list stays null. */
  static List<Double> numbers(Object cell, boolean isList) {
    if (isList && cell == null) {
      return null;
    }
    List<Double> numbers = new ArrayList<>();
    for (Object value : isList ? (List<?>) cell : Collections.singletonList(cell)) {
      numbers.add(value == null ? Double.NaN : ((Number) value).doubleValue());
    }
    return numbers;
  }

  static List<List<Double>> lists(ParquetSource source, Column column) {
    List<List<Double>> rows = new ArrayList<>();
    for (int group = 0; group < source.rowGroups(); group++) {
      try (ListCursor cursor = source.lists(group, column)) {
        for (long row = 0; row < source.rows(group); row++) {
          cursor.seek(row);
          rows.add(cursor.isNull() ? null : rest(cursor, Precision.DOUBLE, 777));
        }
      }
    }
    return rows;
  }

  static List<Object> scalars(ParquetSource source, Column column) {
    List<Object> rows = new ArrayList<>();
    for (int group = 0; group < source.rowGroups(); group++) {
      try (ScalarCursor cursor = source.scalars(group, column)) {
        for (long row = 0; row < source.rows(group); row++) {
          rows.add(cursor.next());
        }
      }
    }
    return rows;
  }

  /** Checks a column read in order, and then by seeks in both directions and in parts of rows. */
  static void assertNumbers(ParquetSource source, Column column, List<List<Double>> expected) {
    assertThat(lists(source, column).equals(expected)).as("%s in order", column).isTrue();
    Random random = new Random(1);
    int firstRow = 0;
    for (int group = 0; group < source.rowGroups(); group++) {
      int rows = (int) source.rows(group);
      try (ListCursor cursor = source.lists(group, column)) {
        for (int trial = 0, row = 0; trial < Math.min(3 * rows, 40); trial++) {
          row = random.nextBoolean() ? random.nextInt(rows) : (row + random.nextInt(3)) % rows;
          cursor.seek(row);
          assertPartOfRow(cursor, expected.get(firstRow + row), random);
        }
      }
      firstRow += rows;
    }
  }

  private static void assertPartOfRow(ListCursor cursor, List<Double> row, Random random) {
    assertThat(cursor.isNull()).isEqualTo(row == null);
    List<Double> values = row == null ? List.of() : row;
    int skipped = random.nextInt(values.size() + 1);
    assertThat(cursor.skip(skipped)).isEqualTo(skipped);
    int choice = random.nextInt(3);
    if (choice == 0) {
      assertThat(cursor.skipRest()).isEqualTo(values.size() - skipped);
    } else if (choice == 1) {
      List<Double> floats =
          values.stream().skip(skipped).map(value -> (double) value.floatValue()).toList();
      assertThat(rest(cursor, Precision.FLOAT, 1 + random.nextInt(5000)).equals(floats)).isTrue();
    }
  }

  private static List<Double> rest(ListCursor cursor, Precision precision, int step) {
    List<Double> values = new ArrayList<>();
    Samples buffer = precision.allocate(step + 1);
    for (int count = step; count == step; ) {
      count = cursor.read(buffer, 1, step);
      for (int i = 1; i <= count; i++) {
        values.add(buffer.get(i));
      }
    }
    return values;
  }
}
