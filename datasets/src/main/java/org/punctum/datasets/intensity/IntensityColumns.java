package org.punctum.datasets.intensity;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.table.Columns;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Printable;

/** The columns of one file, found in any letter case and checked against the table's layout. */
final class IntensityColumns {
  private final String path;
  private final List<TableColumn> fields;
  private final TableLayout layout;

  /** The columns that make the id together, which is usually one. */
  final List<TableColumn> id;

  final TableColumn mask;
  final Column intensity;
  final Optional<TableColumn> offset;
  final Optional<TableColumn> height;
  final Optional<TableColumn> width;
  final Optional<TensorFrame> tensor;

  IntensityColumns(ParquetSource source, TableLayout layout) {
    this.layout = layout;
    path = PathNames.show(source.file().hadoopPath());
    fields = TableColumn.allOf(source);
    id = idColumns(layout.nameOf(Columns.SIGNAL_ID));
    mask = checkedInteger(required(layout.nameOf(Columns.MASK)));
    intensity = checkedNumbers(required(layout.nameOf(Columns.INTENSITY)));
    offset = optionalInteger(Columns.OFFSET);
    height = optionalInteger(Columns.HEIGHT);
    width = optionalInteger(Columns.WIDTH);
    if (height.isPresent() != width.isPresent()) {
      throw wrong(
          "has no column '" + (height.isPresent() ? Columns.WIDTH : Columns.HEIGHT) + "'",
          "Give both height and width, or neither for one-dimensional signals.");
    }
    tensor =
        source
            .tensor(intensity)
            .flatMap(type -> TensorFrame.of(type, path + " has the column " + intensity.name()));
  }

  @Nullable Shape givenShape() {
    return layout.shape();
  }

  IntensitySchema schema() {
    Set<String> own = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    TableLayout.STANDARD_COLUMNS.forEach(standard -> own.add(layout.nameOf(standard)));
    Map<String, ColumnType> carried = new LinkedHashMap<>();
    for (TableColumn field : fields) {
      if (field.isScalar() && !own.contains(field.name())) {
        carried.put(field.name(), field.type());
      }
    }
    ColumnType idType = id.size() == 1 ? id.get(0).type() : ColumnType.STRING;
    return new IntensitySchema(intensity.precision(), idType, carried);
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
                    "An intensity table needs signal_id, mask and intensity. Give other names as"
                        + " in --columns signal_id=scan,intensity=counts."));
  }

  private Optional<TableColumn> optionalInteger(String standard) {
    String name = layout.nameOf(standard);
    return (name.equals(standard) ? find(name) : Optional.of(required(name)))
        .map(this::checkedInteger);
  }

  private List<TableColumn> idColumns(String names) {
    if (find(names).isPresent() || !names.matches("[^+]+(\\+[^+]+)+")) {
      return List.of(checkedId(required(names)));
    }
    return Stream.of(names.split("\\+"))
        .map(name -> required(name.strip()))
        .map(this::checkedScalar)
        .toList();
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

  private TableColumn checkedScalar(TableColumn field) {
    if (!field.isScalar()) {
      throw mistyped(field, "a single value, to be part of the id");
    }
    return field;
  }

  /**
   * Floats pass, as pandas makes them of any integer column with a null, and so does text. Each row
   * is checked.
   */
  private TableColumn checkedInteger(TableColumn field) {
    if (!field.isScalar()
        || !(field.type().isNumeric() || field.type().kind() == ColumnType.Kind.STRING)) {
      throw mistyped(field, "an integer");
    }
    return field;
  }

  private Column checkedNumbers(TableColumn field) {
    if (field instanceof TableColumn.Stored stored && stored.type().isNumeric()) {
      return stored.column();
    }
    throw mistyped(field, "a list of numbers, a list of such lists, or one number");
  }

  private PunctumException mistyped(TableColumn field, String wanted) {
    return wrong("has the column " + field, "It must be " + wanted + ".");
  }

  private PunctumException wrong(String problem, String remedy) {
    String found = fields.stream().map(TableColumn::toString).collect(joining(", "));
    return new PunctumException(
        path
            + " "
            + problem
            + ". "
            + remedy
            + " The columns found are: "
            + Printable.line(found)
            + ".");
  }
}
