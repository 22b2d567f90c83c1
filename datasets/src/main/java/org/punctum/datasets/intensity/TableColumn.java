package org.punctum.datasets.intensity;

import java.util.ArrayList;
import java.util.List;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.ParquetSource;

/**
 * One column of a table, as one file has it. It is either stored in the file, or given by a {@code
 * name=value} folder above it.
 */
sealed interface TableColumn {
  String name();

  ColumnType type();

  boolean isScalar();

  /** Returns the file's columns, then the folders' that no column shadows. */
  static List<TableColumn> allOf(ParquetSource source) {
    List<TableColumn> fields = new ArrayList<>();
    source.columns().forEach(column -> fields.add(new Stored(column)));
    source
        .file()
        .partition()
        .forEach(
            (name, value) -> {
              if (source.column(name).isEmpty()) {
                fields.add(new Folder(name, value));
              }
            });
    return fields;
  }

  record Stored(Column column) implements TableColumn {
    @Override
    public String name() {
      return column.name();
    }

    @Override
    public ColumnType type() {
      return column.type();
    }

    @Override
    public boolean isScalar() {
      return column.isScalar();
    }

    @Override
    public String toString() {
      return column.name() + " (" + column.typeName() + ")";
    }
  }

  record Folder(String name, String value) implements TableColumn {
    @Override
    public ColumnType type() {
      return ColumnType.STRING;
    }

    @Override
    public boolean isScalar() {
      return true;
    }

    @Override
    public String toString() {
      return name + " (folder " + name + "=" + value + ")";
    }
  }
}
