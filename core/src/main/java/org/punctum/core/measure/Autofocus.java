package org.punctum.core.measure;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds the plane in which an object is sharp. There the amplitude of an absorbing object has its
 * most contrast, and that of a transparent one its least (Dubois, Schockaert, Callens and
 * Yourassowsky, Optics Express 14, 5895, 2006).
 */
final class Autofocus {
  private static final int FEWEST_PLANES = 17;
  private static final int MOST_PLANES = 97;
  private static final int REFINEMENTS = 14;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** The contrast often runs on to an end of the range, so an extreme there counts for less. */
  private static final double WEIGHT_AT_END = 0.25;

  /** An extreme that is nearer than this to the median contrast is no focus. */
  private static final double FAINTEST = 0.01;

  /**
   * A plane of best focus.
   *
   * @param distinct whether it lies inside the range, and stands out from the other planes
   */
  record Focus(double distance, boolean distinct) {}

  private final DoubleUnaryOperator contrastAt;
  private final double[] distances;
  private final double[] contrasts;
  private final double median;

  /** Scans a range in steps of the depth of focus, as far as the limits on their number allow. */
  Autofocus(AngularSpectrum waves, boolean[] inside, double from, double to, double depth) {
    contrastAt = distance -> logContrast(waves.propagated(distance), inside);
    int planes = (int) Math.max(FEWEST_PLANES, Math.min(MOST_PLANES, (to - from) / depth));
    distances =
        IntStream.range(0, planes)
            .mapToDouble(i -> from + (to - from) * i / (planes - 1))
            .toArray();
    contrasts = Arrays.stream(distances).map(contrastAt).toArray();
    median = Arrays.stream(contrasts).sorted().toArray()[planes / 2];
  }

  /** For an object of unknown kind, takes the extreme that stands out more. */
  Focus find(Refocusing.Subject subject) {
    Extreme best =
        switch (subject) {
          case AMPLITUDE -> extreme(1);
          case PHASE -> extreme(-1);
          case AUTO -> extreme(1).orBetter(extreme(-1));
        };
    return new Focus(best.distance, !best.atEnd && best.prominence > FAINTEST);
  }

  private record Extreme(double distance, double prominence, boolean atEnd) {
    Extreme orBetter(Extreme other) {
      return other.weight() > weight() ? other : this;
    }

    private double weight() {
      return prominence * (atEnd ? WEIGHT_AT_END : 1);
    }
  }

  /**
   * Refines the plane with the largest sign·contrast, by golden sections between its neighbours.
   */
  private Extreme extreme(int sign) {
    int last = distances.length - 1;
    int best = 0;
    for (int i = 1; i <= last; i++) {
      best = sign * contrasts[i] > sign * contrasts[best] ? i : best;
    }
    double outer = distances[Math.max(0, best - 1)];
    double other = distances[Math.min(last, best + 1)];
    double inner = outer + GOLDEN * (other - outer);
    double value = sign * contrastAt.applyAsDouble(inner);
    for (int step = 0; step < REFINEMENTS; step++) {
      double probe = outer + GOLDEN * (inner - outer);
      double probed = sign * contrastAt.applyAsDouble(probe);
      if (probed > value) {
        other = inner;
        inner = probe;
        value = probed;
      } else {
        outer = other;
        other = probe;
      }
    }
    boolean refined = value > sign * contrasts[best];
    return refined
        ? new Extreme(inner, value - sign * median, false)
        : new Extreme(
            distances[best], sign * (contrasts[best] - median), best == 0 || best == last);
  }

  /** Returns the logarithm of the amplitude's standard deviation over its mean. */
  private static double logContrast(ComplexField field, boolean[] inside) {
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (int i = 0; i < inside.length; i++) {
      if (inside[i]) {
        double intensity = field.intensity(i);
        sum += Math.sqrt(intensity);
        squares += intensity;
        count++;
      }
    }
    // Below this floor lies only rounding.
    return Math.log(Math.max(1e-10, squares * count / (sum * sum) - 1)) / 2;
  }
}
