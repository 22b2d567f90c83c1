package org.punctum.job.plan;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.punctum.core.solve.Status;
import org.punctum.datasets.store.StagedFile;

/**
 * What tasks wrote.
 *
 * @param pixels of the signals that have a result
 * @param bytes of their intensities, in the precision in which they were solved
 * @param examples a few of the signals that are not ok, the rejected first
 */
@DefaultSerializer(JavaSerializer.class)
public record Written(
    List<StagedFile> files,
    long ok,
    long degraded,
    long rejected,
    long pixels,
    long bytes,
    List<Example> examples)
    implements Serializable {
  public static final Written NOTHING = new Written(List.of(), 0, 0, 0, 0, 0, List.of());

  static final int MOST_EXAMPLES = 5;

  /** A signal that is not ok, and why. */
  public record Example(String signalId, Status status, String reason) implements Serializable {}

  public Written plus(Written other) {
    return sum(List.of(this, other));
  }

  static Written sum(List<Written> parts) {
    return new Written(
        parts.stream().flatMap(part -> part.files.stream()).toList(),
        parts.stream().mapToLong(Written::ok).sum(),
        parts.stream().mapToLong(Written::degraded).sum(),
        parts.stream().mapToLong(Written::rejected).sum(),
        parts.stream().mapToLong(Written::pixels).sum(),
        parts.stream().mapToLong(Written::bytes).sum(),
        worstFew(parts.stream().flatMap(part -> part.examples.stream())));
  }

  static List<Example> worstFew(Stream<Example> examples) {
    return examples
        .sorted(Comparator.comparing(Example::status).reversed().thenComparing(Example::signalId))
        .limit(MOST_EXAMPLES)
        .toList();
  }
}
