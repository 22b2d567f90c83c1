package org.punctum.datasets.intensity;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.table.Columns;

/**
 * What the user says of an intensity table that the table does not say itself.
 *
 * @param columns the table's own names, for those of the standard columns that it names otherwise
 * @param shape that of the signals whose rows state none
 */
public record TableLayout(Map<String, String> columns, @Nullable Shape shape)
    implements Serializable {
  public static final TableLayout STANDARD = new TableLayout(Map.of(), null);

  static final List<String> STANDARD_COLUMNS =
      List.of(
          Columns.SIGNAL_ID,
          Columns.MASK,
          Columns.INTENSITY,
          Columns.OFFSET,
          Columns.HEIGHT,
          Columns.WIDTH);

  public TableLayout {
    columns = Map.copyOf(columns);
  }

  /** Reads pairs such as {@code signal_id=scan}. */
  public static TableLayout parse(List<String> pairs, @Nullable Shape shape) {
    Map<String, String> columns = new HashMap<>();
    for (String pair : pairs) {
      String[] sides = pair.split("=", 2);
      String standard = sides[0].strip().toLowerCase(Locale.ROOT).replace('-', '_');
      if (sides.length < 2 || sides[1].isBlank() || !STANDARD_COLUMNS.contains(standard)) {
        throw new UsageException(
            "--columns cannot use '%s'. Write one of %s, then = and the table's name for it, as in mask=mask_id."
                .formatted(pair, String.join(", ", STANDARD_COLUMNS)));
      }
      if (columns.put(standard, sides[1].strip()) != null) {
        throw new UsageException("--columns names " + standard + " twice. Keep one.");
      }
    }
    columns.entrySet().removeIf(pair -> pair.getKey().equals(pair.getValue()));
    return new TableLayout(columns, shape);
  }

  /** Returns the table's name for a standard column. */
  public String nameOf(String standard) {
    return columns.getOrDefault(standard, standard);
  }

  /** Returns the settings that a result records, which are none for the standard layout. */
  public Map<String, String> describe() {
    Map<String, String> settings = new TreeMap<>();
    if (!columns.isEmpty()) {
      settings.put(
          "columns",
          STANDARD_COLUMNS.stream()
              .filter(columns::containsKey)
              .map(standard -> standard + "=" + columns.get(standard))
              .collect(joining(",")));
    }
    if (shape != null) {
      settings.put("shape", shape.toString());
    }
    return settings;
  }
}
