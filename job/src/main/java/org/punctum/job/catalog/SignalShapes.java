package org.punctum.job.catalog;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.punctum.core.signal.Shape;

/**
 * The shapes of a run's signals, as its summary states them.
 *
 * @param examples a few different ones, as {@code HxW}
 * @param more whether there are others
 * @param assumedOneDimensional whether some signal was taken as a line because nothing gave its
 *     shape
 */
public record SignalShapes(List<String> examples, boolean more, boolean assumedOneDimensional)
    implements Serializable {
  public static final SignalShapes NONE = new SignalShapes(List.of(), false, false);

  private static final int MOST_EXAMPLES = 5;

  public static SignalShapes of(SignalEntry signal) {
    return signal.problem() != null
        ? NONE
        : new SignalShapes(
            List.of(signal.shape().toString()), false, signal.keys().statedShape() == null);
  }

  public SignalShapes plus(SignalShapes other) {
    if (equals(other)) {
      return this;
    }
    List<String> all =
        Stream.concat(examples.stream(), other.examples.stream()).distinct().sorted().toList();
    return new SignalShapes(
        all.stream().limit(MOST_EXAMPLES).toList(),
        more || other.more || all.size() > MOST_EXAMPLES,
        assumedOneDimensional || other.assumedOneDimensional);
  }

  /** Tells whether there are signals, and certainly none of this shape. */
  public boolean excludes(Shape shape) {
    return !examples.isEmpty() && !more && !examples.contains(shape.toString());
  }

  /** Returns the summary's line, or none if no signal has a shape. */
  public List<String> describe() {
    if (examples.isEmpty()) {
      return List.of();
    }
    String line =
        (examples.size() == 1 ? "Shape: " : "Shapes: ")
            + String.join(", ", examples)
            + (more ? " and others." : ".");
    return List.of(
        assumedOneDimensional
            ? line
                + " Where the table gives no shape, signals are taken as one-dimensional (1-D)."
                + " For images, give --shape HxW or --columns height=NAME,width=NAME."
            : line);
  }
}
