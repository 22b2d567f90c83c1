package org.punctum.datasets.detector.array;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** The rule that a stored value stands for {@code value * factor + offset}. */
public record Rescaling(double factor, double offset) implements DoubleUnaryOperator {
  /** Returns nothing for the rule that changes no value. */
  public static Optional<DoubleUnaryOperator> of(double factor, double offset) {
    return factor == 1 && offset == 0
        ? Optional.empty()
        : Optional.of(new Rescaling(factor, offset));
  }

  @Override
  public double applyAsDouble(double value) {
    return value * factor + offset;
  }
}
