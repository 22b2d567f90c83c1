package org.punctum.job.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.job.engine.Logs;
import scala.reflect.ClassTag;

class ExportEntryTest {
  @Test
  void whatIsShuffledSurvivesAClusterThatUsesKryo() {
    Logs.configure(false);
    TableFile file = new TableFile("file:/a", 1, 2, Map.of());
    StoredRow row = new StoredRow("a", Shape.line(3), 0, Precision.FLOAT, false, false, file, 0, 0);
    ExportEntry.Verdict verdict = new ExportEntry.Verdict("a", Status.OK, "", 0, 1, 1);
    SerializerInstance kryo = new KryoSerializer(new SparkConf()).newInstance();
    ClassTag<Object> any = ClassTag.Any();
    for (Object sent : List.of(row, verdict, new ExportEntry(verdict, "a", List.of(row)))) {
      assertThat(kryo.deserialize(kryo.serialize(sent, any), any)).isEqualTo(sent);
    }
  }
}
