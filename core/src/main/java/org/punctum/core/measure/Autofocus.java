package org.punctum.core.measure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.punctum.core.signal.Samples;

/**
 * Finds the plane in which an object is sharp. Propagation keeps the sum of |z(x + l) − z(x)|², and
 * only moves it between amplitude and phase. In focus, an absorbing object has all of it in the
 * amplitude, and a transparent one has none there. Over a short lag l, uneven light does not count.
 */
final class Autofocus {
  private static final int FEWEST_PLANES = 17;
  private static final int MOST_PLANES = 97;
  private static final int REFINEMENTS = 12;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** The balance often runs on to an end of the range, so an extreme there counts for less. */
  private static final double WEIGHT_AT_END = 0.25;

  /** An extreme that is nearer than this to the median balance is no focus. */
  private static final double FAINTEST = 0.2;

  /** Noise alone moves the balance by up to this much over the root of the number of pixels. */
  private static final double NOISE = 15;

  /** An object's kind is in doubt if the other kind's extreme stands out this much as well. */
  private static final double RIVAL = 0.7;

  /**
   * A plane of best focus.
   *
   * @param distinct whether it lies inside the range, and stands out from the other planes
   */
  record Focus(double distance, boolean distinct) {}

  private final AngularSpectrum waves;
  private final boolean[] inside;
  private final int lag;
  private final double[] distances;
  private final double[] balances;
  private final double median;

  /**
   * Scans a range in steps of half the depth of focus, as far as the limits on their number allow.
   */
  Autofocus(AngularSpectrum waves, boolean[] inside, double from, double to, double depth) {
    this.waves = waves;
    this.inside = inside;
    int planes = (int) Math.max(FEWEST_PLANES, Math.min(MOST_PLANES, 2 * (to - from) / depth));
    double step = (to - from) / (planes - 1);
    // Finer detail than this would be sharp only between two of the planes.
    lag = waves.blurInPixels(step);
    distances = IntStream.range(0, planes).mapToDouble(i -> from + step * i).toArray();
    balances = Arrays.stream(distances).map(this::balanceAt).toArray();
    median = Arrays.stream(balances).sorted().toArray()[planes / 2];
  }

  /** For an object of unknown kind, takes the extreme that stands out more. */
  Focus find(Refocusing.Subject subject) {
    List<Extreme> extremes =
        switch (subject) {
          case AMPLITUDE -> List.of(extreme(1));
          case PHASE -> List.of(extreme(-1));
          case AUTO ->
              Stream.of(extreme(1), extreme(-1))
                  .sorted(Comparator.comparingDouble(Extreme::weight).reversed())
                  .toList();
        };
    Extreme best = extremes.get(0);
    long pixels = IntStream.range(0, inside.length).filter(i -> inside[i]).count();
    boolean alone = extremes.size() == 1 || extremes.get(1).weight() < RIVAL * best.weight();
    return new Focus(
        best.distance,
        alone
            && !best.atEnd
            && best.prominence > Math.max(FAINTEST, NOISE / Math.sqrt((double) pixels)));
  }

  private record Extreme(double distance, double prominence, boolean atEnd) {
    double weight() {
      return prominence * (atEnd ? WEIGHT_AT_END : 1);
    }
  }

  /** Refines the plane with the largest sign·balance, by golden sections between its neighbours. */
  private Extreme extreme(int sign) {
    int last = distances.length - 1;
    int best = 0;
    for (int i = 1; i <= last; i++) {
      best = sign * balances[i] > sign * balances[best] ? i : best;
    }
    double outer = distances[Math.max(0, best - 1)];
    double other = distances[Math.min(last, best + 1)];
    double inner = outer + GOLDEN * (other - outer);
    double value = sign * balanceAt(inner);
    for (int step = 0; step < REFINEMENTS; step++) {
      double probe = outer + GOLDEN * (inner - outer);
      double probed = sign * balanceAt(probe);
      if (probed > value) {
        other = inner;
        inner = probe;
        value = probed;
      } else {
        outer = other;
        other = probe;
      }
    }
    return value > sign * balances[best]
        ? new Extreme(inner, value - sign * median, false)
        : new Extreme(distances[best], sign * (balances[best] - median), best == 0 || best == last);
  }

  /** Returns the logarithm of the amplitude's part of the squared differences over the phase's. */
  private double balanceAt(double distance) {
    ComplexField field = waves.withoutCarrier(distance);
    Samples re = field.values().re();
    Samples im = field.values().im();
    double[] amplitudes = new double[inside.length];
    Arrays.setAll(amplitudes, field::amplitude);
    int width = field.width();
    double ofAmplitude = 0;
    double ofPhase = 0;
    for (boolean across : new boolean[] {true, false}) {
      long offset = across ? lag : (long) lag * width;
      int columns = across ? width - lag : width;
      for (int start = 0;
          columns > 0 && start + columns + offset <= inside.length;
          start += width) {
        for (int i = start, k = (int) (i + offset); i < start + columns; i++, k++) {
          if (inside[i] && inside[k]) {
            ofAmplitude += (amplitudes[i] - amplitudes[k]) * (amplitudes[i] - amplitudes[k]);
            ofPhase +=
                2 * (amplitudes[i] * amplitudes[k] - re.get(i) * re.get(k) - im.get(i) * im.get(k));
          }
        }
      }
    }
    // Below this floor lies only rounding.
    double floor = 1e-9 * (ofAmplitude + Math.abs(ofPhase)) + Double.MIN_NORMAL;
    return Math.log((ofAmplitude + floor) / (Math.max(0, ofPhase) + floor));
  }
}
