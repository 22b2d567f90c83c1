package org.punctum.datasets.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;

/** The columns of a file that Punctum wrote. Other tools need them equal throughout a table. */
public record FileSchema(List<OutputColumn> fields) implements Serializable {
  public static FileSchema of(Configuration conf, TableFile file) {
    try (ParquetSource source = ParquetSource.open(conf, file)) {
      return new FileSchema(
          source.columns().stream()
              .map(c -> new OutputColumn(c.name(), c.type(), c.isList()))
              .toList());
    }
  }

  /** Returns a schema for the rows of both: this one itself, or else the other, if that does. */
  public FileSchema union(FileSchema other) {
    List<OutputColumn> both = new ArrayList<>(fields);
    for (OutputColumn field : other.fields) {
      int at = indexOf(field.name());
      if (at < 0) {
        both.add(field);
      } else {
        both.set(at, widen(both.get(at), field.type()));
      }
    }
    boolean otherDoes = !both.equals(fields) && Set.copyOf(both).equals(Set.copyOf(other.fields));
    return otherDoes ? other : new FileSchema(List.copyOf(both));
  }

  private int indexOf(String name) {
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).name().equalsIgnoreCase(name)) {
        return i;
      }
    }
    return -1;
  }

  private static OutputColumn widen(OutputColumn field, ColumnType other) {
    ColumnType wide = field.type().widen(other);
    // Doubles would merge long ids that differ.
    boolean roundsIds = field.name().equals(Columns.SIGNAL_ID) && wide.equals(ColumnType.DOUBLE);
    return new OutputColumn(field.name(), roundsIds ? ColumnType.STRING : wide, field.isList());
  }
}
