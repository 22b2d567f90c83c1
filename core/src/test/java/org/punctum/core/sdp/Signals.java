package org.punctum.core.sdp;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.punctum.core.compare.Overlap;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/** Signals and their intensities by the defining inner products, for tests. */
public final class Signals {
  private Signals() {}

  /** Complex Gaussian entries of variance 1. */
  public static ComplexSamples gaussian(int length, Random random) {
    return ComplexSamples.of(
        noisy(new double[length], Math.sqrt(0.5), random),
        noisy(new double[length], Math.sqrt(0.5), random));
  }

  public static ComplexSamples real(double... entries) {
    return ComplexSamples.of(entries, new double[entries.length]);
  }

  public static double[] noisy(double[] values, double deviation, Random random) {
    return Arrays.stream(values).map(value -> value + deviation * random.nextGaussian()).toArray();
  }

  public static MeasurementVectors ensemble(Tree tree, int length) {
    return MeasurementVectors.of(tree, MaskSet.paper(), length);
  }

  public static double[] intensities(Tree tree, ComplexSamples signal) {
    return ensemble(tree, signal.length()).intensities(signal);
  }

  /** Cuts intensities that run mask by mask into one frame for each. */
  public static List<Samples> frames(double[] intensities, int masks) {
    int blocks = intensities.length / masks;
    return IntStream.range(0, masks)
        .mapToObj(mask -> Samples.of(intensities).slice(mask * blocks, blocks))
        .toList();
  }

  public static double nmse(ComplexSamples estimate, ComplexSamples truth) {
    return Overlap.of(estimate, truth).nmse();
  }
}
