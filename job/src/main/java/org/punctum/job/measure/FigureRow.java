package org.punctum.job.measure;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Arrays;
import org.punctum.core.solve.Status;

/**
 * What is left of a signal once its maps are written. A figure that is unknown is NaN.
 *
 * @param values one for each {@link FigureColumn}
 * @param picture a PNG, if the report shows this signal; otherwise empty
 */
@DefaultSerializer(JavaSerializer.class)
record FigureRow(
    String id,
    String name,
    Status status,
    String reason,
    boolean unwrappingInDoubt,
    double[] values,
    double[] sigmas,
    byte[] picture)
    implements Serializable {

  static FigureRow rejected(String id, String reason, int figures) {
    double[] unknown = new double[figures];
    Arrays.fill(unknown, Double.NaN);
    return new FigureRow(id, "", Status.REJECTED, reason, false, unknown, unknown, new byte[0]);
  }
}
