package org.punctum.job.catalog;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.List;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.parquet.TableFile;

/** What the footers say of a table. It grows with the files, not with the signals. */
@DefaultSerializer(JavaSerializer.class)
public record TableIndex(List<TableFile> files, List<RowGroup> groups, IntensitySchema schema)
    implements Serializable {
  public RowGroup group(int number) {
    return groups.get(number);
  }

  public long rows() {
    return groups.stream().mapToLong(RowGroup::rows).sum();
  }

  public long values() {
    return groups.stream().mapToLong(RowGroup::values).sum();
  }
}
