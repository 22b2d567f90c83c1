package org.punctum.datasets.intensity;

import java.util.List;
import java.util.Optional;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.ArrowTensor;

/**
 * The frame that each tensor of a column is.
 *
 * @param transposed whether it is stored column by column
 */
record TensorFrame(Shape shape, boolean transposed) {
  /** A transposed frame is held whole. */
  private static final long MOST_TRANSPOSED_PIXELS = 1 << 26;

  /**
   * Returns nothing for a tensor of one axis, which is a plain list. Beyond two axes, those of
   * length 1 do not count, such as a grey image's channel.
   *
   * @param subject begins a message about the column
   */
  static Optional<TensorFrame> of(ArrowTensor tensor, String subject) {
    List<Integer> axes =
        tensor.permutation().stream()
            .filter(axis -> tensor.sides().size() == 2 || tensor.sides().get(axis) > 1)
            .toList();
    if (axes.size() > 2) {
      throw new PunctumException(
          "%s with tensors of the shape %s, where a row holds at most one frame. Give each frame a row of its own."
              .formatted(subject, tensor.permutation().stream().map(tensor.sides()::get).toList()));
    }
    if (axes.size() < 2) {
      return Optional.empty();
    }
    Shape shape = new Shape(tensor.sides().get(axes.get(0)), tensor.sides().get(axes.get(1)));
    boolean transposed = axes.get(0) > axes.get(1);
    if (transposed && shape.pixels() > MOST_TRANSPOSED_PIXELS) {
      throw new PunctumException(
          "%s with transposed tensors of %s, past the limit of 2^26 pixels. Write them without a permutation."
              .formatted(subject, shape));
    }
    return Optional.of(new TensorFrame(shape, transposed));
  }
}
