package org.punctum.job.plan;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.StagedFile;

/**
 * What tasks wrote.
 *
 * @param pixels of the signals that have a result
 * @param bytes of their intensities, in the precision in which they were solved
 * @param exported the signals whose exported files were drafted
 * @param examples a few of the signals that are not ok, the rejected first
 * @param corruptFiles that tasks gave up on. If there are any, nothing may be committed
 */
public record Written(
    List<StagedFile> files,
    long ok,
    long degraded,
    long rejected,
    long pixels,
    long bytes,
    long exported,
    List<Example> examples,
    CheckTally checks,
    List<UnreadableFile> corruptFiles)
    implements Serializable {
  public static final Written NOTHING =
      new Written(List.of(), 0, 0, 0, 0, 0, 0, List.of(), CheckTally.NONE, List.of());

  static final int MOST_EXAMPLES = 5;

  /** A signal that is not ok, and why. */
  public record Example(String signalId, Status status, String reason) implements Serializable {}

  static Written failed(UnreadableFile fault) {
    return new Written(List.of(), 0, 0, 0, 0, 0, 0, List.of(), CheckTally.NONE, List.of(fault));
  }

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
        parts.stream().mapToLong(Written::exported).sum(),
        worstFew(parts.stream().flatMap(part -> part.examples.stream())),
        parts.stream().map(Written::checks).reduce(CheckTally.NONE, CheckTally::plus),
        parts.stream().flatMap(part -> part.corruptFiles.stream()).toList());
  }

  static List<Example> worstFew(Stream<Example> examples) {
    return examples
        .sorted(Comparator.comparing(Example::status).reversed().thenComparing(Example::signalId))
        .limit(MOST_EXAMPLES)
        .toList();
  }
}
