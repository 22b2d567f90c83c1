package org.punctum.core.solve;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

/** One signal of the reference cases, which were computed in NumPy, as DuckDB reads it. */
record ReferenceCase(Shape shape, List<Samples> frames, ComplexSamples truth) {
  static List<ReferenceCase> signalsOf(String name) {
    Path folder = SharedFiles.path("cases/" + name);
    String truths = DuckDb.table(folder.resolve("truth.parquet"));
    return DuckDb.query("select * from " + truths + " order by signal_id").stream()
        .map(row -> signal(name, row))
        .toList();
  }

  static List<Samples> frames(String name, String id) {
    String input = DuckDb.table(SharedFiles.path("cases/" + name + "/input"));
    String order = name.equals("bad-signals") ? " order by \"offset\"" : "";
    return DuckDb.query(
            "select flatten(list(intensity%s)) v from %s where signal_id = '%s' group by mask order by mask"
                .formatted(order, input, id))
        .stream()
        .map(row -> samples(row.get("v")))
        .toList();
  }

  private static ReferenceCase signal(String name, Map<String, Object> row) {
    ComplexSamples truth = new ComplexSamples(samples(row.get("re")), samples(row.get("im")));
    long height = row.get("height") instanceof Number rows ? rows.longValue() : 1;
    return new ReferenceCase(
        new Shape(height, truth.length() / height),
        frames(name, (String) row.get("signal_id")),
        truth);
  }

  private static Samples samples(Object list) {
    List<?> values = (List<?>) list;
    Precision precision = values.get(0) instanceof Double ? Precision.DOUBLE : Precision.FLOAT;
    Samples samples = precision.allocate(values.size());
    for (int i = 0; i < values.size(); i++) {
      samples.set(i, ((Number) values.get(i)).doubleValue());
    }
    return samples;
  }
}
