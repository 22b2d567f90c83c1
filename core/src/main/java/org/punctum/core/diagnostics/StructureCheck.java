package org.punctum.core.diagnostics;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.Lifting;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.statistics.SampledBlock;
import org.punctum.core.statistics.SignalStatistics;

/**
 * Tests the constraint that the blocks share. Under Ψ all blocks have the same Q11. Under Φ each
 * Q22 equals the next block's Q11. Phase steps leave only three numbers free in a block.
 *
 * <p>If the constraint fails, and holds with another ensemble or another order of the masks, that
 * is the fault. Each misfit is scaled so that it equals the variance of one value where the
 * constraint holds.
 */
final class StructureCheck {
  private static final int FEWEST_SAMPLES = 8;

  /** A misfit below this share of the typical value is too small to come from these faults. */
  private static final double LEAST_MISFIT = 0.02;

  /** Beyond this many masks, no other order is tried. */
  private static final int MOST_MASKS = 12;

  private final SignalStatistics statistics;
  private final Lifting lifting;
  private final Ensemble ensemble;
  private final List<SampledBlock> samples = new ArrayList<>();
  private final int[] asGiven;
  private final double[] scratch;
  private final double misfit;
  private final boolean broken;
  private final double rankMisfit;

  StructureCheck(SignalStatistics statistics) {
    this.statistics = statistics;
    lifting = statistics.lifting();
    ensemble = statistics.setup().ensemble();
    samples.addAll(statistics.ordinary());
    samples.addAll(statistics.bright());
    samples.removeIf(sample -> !sample.complete());
    asGiven = new int[lifting.count()];
    Arrays.setAll(asGiven, m -> m);
    scratch = new double[lifting.count()];
    misfit = misfit(ensemble, asGiven);
    broken = samples.size() >= FEWEST_SAMPLES && misfit > square(LEAST_MISFIT * statistics.level());
    rankMisfit = broken && !lifting.masks().stepped() ? rankMisfit() : Double.NaN;
  }

  /** The fault, if another ensemble or order explains the misfit. */
  Optional<String> wrongEnsembleOrOrder() {
    // The paper's masks keep Q of rank one in any order, which makes for a cheap first test.
    if (!broken || (lifting.masks().kind() == MaskSet.Kind.PAPER && misfit < 3 * rankMisfit)) {
      return Optional.empty();
    }
    double limit = misfit / margin();
    Ensemble other = ensemble == Ensemble.PSI ? Ensemble.PHI : Ensemble.PSI;
    if (!lifting.masks().stepped() && misfit(other, asGiven) < limit) {
      return Optional.of(
          "wrong ensemble: the frames do not fit "
              + name(ensemble)
              + ", but fit `ensemble "
              + name(other)
              + "`"
              + (fitsFourSteps(limit)
                  ? ", or if they are fringes, `optics reference` `phase-steps 0,90,180,270`"
                  : ""));
    }
    ToDoubleFunction<int[]> misfitOf =
        lifting.masks().stepped() && asGiven.length <= MOST_MASKS
            ? linearMisfits()
            : order -> misfit(ensemble, order);
    return orders().stream()
        .map(order -> Map.entry(order, misfitOf.applyAsDouble(order)))
        .filter(tried -> tried.getValue() < limit)
        .min(Comparator.comparingDouble(Map.Entry::getValue))
        .map(best -> wrongOrder(best.getKey()));
  }

  /** The fault, if the constraint fails although each block by itself fits. */
  Optional<String> unexplained() {
    if (samples.size() < 4 * FEWEST_SAMPLES || !(misfit > margin() * rankMisfit)) {
      return Optional.empty();
    }
    return Optional.of(
        ensemble == Ensemble.PSI
            ? "the anchor's intensity varies across the frames, where psi has one anchor; check"
                + " the ensemble and the evenness of the reference"
            : "neighbouring blocks disagree about the entry that they share; check the ensemble"
                + " and the shape");
  }

  /** Steps of 90° have b1 + b3 = b2 + b4, which the paper's masks read as a smooth chain. */
  private boolean fitsFourSteps(double limit) {
    if (lifting.count() != 4) {
      return false;
    }
    WeightedMean squares = new WeightedMean();
    for (SampledBlock sample : samples) {
      double[] b = sample.values();
      squares.add(square(b[0] - b[1] + b[2] - b[3]) / 4, statistics.weight(sample));
    }
    return squares.value() < limit;
  }

  /** How much smaller one estimate of the noise must be than another, to be no accident. */
  private double margin() {
    return 5 + 150.0 / samples.size();
  }

  private double misfit(Ensemble assumed, int[] order) {
    if (lifting.masks().stepped()) {
      return linearMisfit(order);
    }
    return assumed == Ensemble.PSI ? anchorMisfit(order) : chainMisfit(order);
  }

  private double anchorMisfit(int[] order) {
    WeightedMean anchor = new WeightedMean();
    WeightedMean squares = new WeightedMean();
    for (SampledBlock sample : samples) {
      double q11 = lifting.part(Lifting.Q11, ordered(sample, order));
      double weight = statistics.weight(sample);
      anchor.add(q11, weight);
      squares.add(q11 * q11, weight);
    }
    return (squares.value() - square(anchor.value())) / lifting.noiseGain(Lifting.Q11);
  }

  private double chainMisfit(int[] order) {
    Map<Long, SampledBlock> byBlock = new HashMap<>();
    samples.forEach(sample -> byBlock.put(sample.block(), sample));
    WeightedMean squares = new WeightedMean();
    for (SampledBlock sample : samples) {
      SampledBlock next = byBlock.get(statistics.sampler().successor(sample.block()));
      if (next != null) {
        double shared = lifting.part(Lifting.Q22, ordered(sample, order));
        double again = lifting.part(Lifting.Q11, ordered(next, order));
        squares.add(
            square(shared - again), Math.min(statistics.weight(sample), statistics.weight(next)));
      }
    }
    return squares.value() / (lifting.noiseGain(Lifting.Q11) + lifting.noiseGain(Lifting.Q22));
  }

  private double linearMisfit(int[] order) {
    WeightedMean squares = new WeightedMean();
    for (SampledBlock sample : samples) {
      double[] values = ordered(sample, order);
      BlockMatrix q = lifting.matrix(values);
      double sum = 0;
      for (int m = 0; m < values.length; m++) {
        sum += square(values[m] - lifting.intensity(m, q));
      }
      squares.add(sum, statistics.weight(sample));
    }
    return lifting.count() > 3 ? squares.value() / (lifting.count() - 3) : 0;
  }

  /**
   * Returns {@link #linearMisfit} as a function of the order. It is a quadratic form in the values,
   * so their second moments serve for every order, and the sample is read only once.
   */
  private ToDoubleFunction<int[]> linearMisfits() {
    int masks = lifting.count();
    double[][] moments = new double[masks][masks];
    double weights = 0;
    for (SampledBlock sample : samples) {
      double weight = statistics.weight(sample);
      weights += weight;
      for (int m = 0; m < masks; m++) {
        for (int n = 0; n < masks; n++) {
          moments[m][n] += weight * sample.values()[m] * sample.values()[n];
        }
      }
    }
    double[][] form = new double[masks][masks];
    for (int n = 0; n < masks; n++) {
      double[] unit = new double[masks];
      unit[n] = 1;
      for (int m = 0; m < masks; m++) {
        form[m][n] = (unit[m] - lifting.intensity(m, lifting.matrix(unit))) / weights / (masks - 3);
      }
    }
    return order -> {
      double sum = 0;
      for (int m = 0; m < masks; m++) {
        for (int n = 0; n < masks; n++) {
          sum += form[m][n] * moments[order[m]][order[n]];
        }
      }
      return sum;
    };
  }

  /** How far each Q is from rank one, whatever the ensemble. */
  private double rankMisfit() {
    WeightedMean squares = new WeightedMean();
    for (SampledBlock sample : samples) {
      squares.add(
          square(lifting.matrix(sample.values()).lesserEigenvalue()), statistics.weight(sample));
    }
    return squares.value() / lifting.noiseGain(Lifting.Q11);
  }

  private double[] ordered(SampledBlock sample, int[] order) {
    for (int m = 0; m < order.length; m++) {
      scratch[m] = sample.values()[order[m]];
    }
    return scratch;
  }

  /** Every order of four masks; of more, those that exchange two. */
  private List<int[]> orders() {
    List<int[]> orders = new ArrayList<>(List.of(asGiven));
    int count = asGiven.length <= MOST_MASKS ? asGiven.length : 0;
    for (int first = 0; first < count; first++) {
      for (int[] order : count == 4 ? List.copyOf(orders) : List.of(asGiven)) {
        for (int second = first + 1; second < count; second++) {
          int[] exchanged = order.clone();
          exchanged[first] = order[second];
          exchanged[second] = order[first];
          orders.add(exchanged);
        }
      }
    }
    return orders;
  }

  private static String wrongOrder(int[] order) {
    return "masks in the wrong order: the frames fit if taken in the order "
        + IntStream.of(order).mapToObj(m -> Integer.toString(m + 1)).collect(joining(","))
        + " (other orders may fit too); check how they are numbered";
  }

  private static String name(Ensemble ensemble) {
    return ensemble.name().toLowerCase(Locale.ROOT);
  }

  private static double square(double value) {
    return value * value;
  }

  /** NaN while it is empty, so that every comparison with it fails. */
  private static final class WeightedMean {
    private double sum;
    private double weights;

    void add(double value, double weight) {
      sum += weight * value;
      weights += weight;
    }

    double value() {
      return sum / weights;
    }
  }
}
