package org.punctum.job.measure;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import org.punctum.datasets.text.NumericOrder;

/** Sorts ids as people count, with scan/2 before scan/10. */
@DefaultSerializer(JavaSerializer.class)
record SeriesOrder(String id) implements Comparable<SeriesOrder>, Serializable {
  @Override
  public int compareTo(SeriesOrder other) {
    return NumericOrder.NAMES.compare(id, other.id);
  }
}
