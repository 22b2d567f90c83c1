package org.punctum.datasets.intensity;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.ParquetSource;

/** The columns of one file, found in any letter case and checked against the table's layout. */
final class IntensityColumns {
  private static final Set<String> OWN =
      Set.of("signal_id", "mask", "intensity", "offset", "height", "width");

  private final String path;
  private final List<TableColumn> fields;

  final TableColumn id;
  final TableColumn mask;
  final Column intensity;
  final Optional<TableColumn> offset;
  final Optional<TableColumn> height;
  final Optional<TableColumn> width;

  IntensityColumns(ParquetSource source) {
    path = source.file().path();
    fields = TableColumn.allOf(source);
    id = checkedId(required("signal_id"));
    mask = checkedInteger(required("mask"));
    intensity = checkedNumbers(required("intensity"));
    offset = find("offset").map(this::checkedInteger);
    height = find("height").map(this::checkedInteger);
    width = find("width").map(this::checkedInteger);
    if (height.isPresent() != width.isPresent()) {
      throw wrong(
          "has no column '" + (height.isPresent() ? "width" : "height") + "'",
          "Give both height and width, or neither for one-dimensional signals.");
    }
  }

  IntensitySchema schema() {
    Map<String, ColumnType> carried = new LinkedHashMap<>();
    for (TableColumn field : fields) {
      if (field.isScalar() && !OWN.contains(field.name().toLowerCase(Locale.ROOT))) {
        carried.put(field.name(), field.type());
      }
    }
    return new IntensitySchema(intensity.precision(), id.type(), carried);
  }

  Optional<TableColumn> find(String name) {
    return fields.stream()
        .filter(field -> field.name().equals(name))
        .findFirst()
        .or(() -> fields.stream().filter(field -> field.name().equalsIgnoreCase(name)).findFirst());
  }

  private TableColumn required(String name) {
    return find(name)
        .orElseThrow(
            () ->
                wrong(
                    "has no column '" + name + "'",
                    "An intensity table needs signal_id, mask and intensity."));
  }

  private TableColumn checkedId(TableColumn field) {
    ColumnType.Kind kind = field.type().kind();
    boolean integer =
        kind == ColumnType.Kind.INTEGER
            || (kind == ColumnType.Kind.DECIMAL && field.type().scale() == 0);
    if (!field.isScalar() || !(integer || kind == ColumnType.Kind.STRING)) {
      throw mistyped(field, "a string or an integer");
    }
    return field;
  }

  /** Floats pass, as pandas makes them of any integer column with a null. Each row is checked. */
  private TableColumn checkedInteger(TableColumn field) {
    boolean fits =
        field instanceof TableColumn.Folder folder
            ? folder.value().matches("-?\\d{1,18}")
            : field.isScalar() && field.type().isNumeric();
    if (!fits) {
      throw mistyped(field, "an integer");
    }
    return field;
  }

  private Column checkedNumbers(TableColumn field) {
    if (field instanceof TableColumn.Stored stored && stored.column().isNumeric()) {
      return stored.column();
    }
    throw mistyped(field, "a flat list of numbers, or one number");
  }

  private PunctumException mistyped(TableColumn field, String wanted) {
    return wrong("has the column " + field, "It must be " + wanted + ".");
  }

  private PunctumException wrong(String problem, String remedy) {
    String found = fields.stream().map(TableColumn::toString).collect(joining(", "));
    return new PunctumException(
        path + " " + problem + ". " + remedy + " The columns found are: " + found + ".");
  }
}
