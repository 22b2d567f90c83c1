package org.punctum.core.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.punctum.core.block.Lifting;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Precision;

/**
 * The statistics of a whole signal. The sample has two strata: the brightest blocks, which
 * represent only themselves, and the ordinary ones, which represent all other blocks.
 *
 * @param level the typical magnitude of one value
 */
public record SignalStatistics(
    BlockSampler sampler,
    BlockStatistics blocks,
    Lifting lifting,
    List<SampledBlock> ordinary,
    double level) {
  /** Within these, no product of intensities that the solvers form can overflow a double. */
  private static final double LEAST_LEVEL = 1e-60;

  private static final double MOST_LEVEL = 1e60;

  /** Pools the statistics of a signal's tiles, or throws a {@link Rejection} if it has no light. */
  public static SignalStatistics pool(
      BlockSampler sampler, List<BlockStatistics> tiles, Lifting lifting) {
    BlockStatistics blocks = BlockStatistics.join(sampler, tiles);
    long[] bright = new long[blocks.brightest().size()];
    Arrays.setAll(bright, i -> blocks.brightest().get(i).block());
    Arrays.sort(bright);
    List<SampledBlock> ordinary = new ArrayList<>(blocks.sampled().size());
    for (SampledBlock sample : blocks.sampled()) {
      if (Arrays.binarySearch(bright, sample.block()) < 0) {
        ordinary.add(sample);
      }
    }
    double level = level(blocks, lifting);
    // Phase steps give entries in the frames' own units, and a transform adds them all up.
    if (lifting.masks().stepped()
        && sampler.geometry().spectral()
        && blocks.precision() == Precision.FLOAT
        && level * lifting.count() * (double) blocks.count() > Float.MAX_VALUE) {
      throw new Rejection("the intensities are too large to transform in floats; rescale them");
    }
    return new SignalStatistics(sampler, blocks, lifting, ordinary, level);
  }

  public Setup setup() {
    return sampler.geometry().setup();
  }

  public List<SampledBlock> bright() {
    return blocks.brightest();
  }

  /** A weight that evens out photon noise, so that no bright block decides a test alone. */
  public double weight(SampledBlock sample) {
    return level / (sample.brightness() / lifting.count() + level);
  }

  /** Each mask's mean over the complete blocks, but for bright ones above {@code brightness}. */
  public Mean meanUpTo(double brightness) {
    double[] sums = blocks.sums().clone();
    long count = blocks.complete();
    for (SampledBlock sample : bright()) {
      if (sample.complete() && sample.brightness() > brightness) {
        count--;
        for (int m = 0; m < sums.length; m++) {
          sums[m] -= sample.values()[m];
        }
      }
    }
    for (int m = 0; m < sums.length; m++) {
      sums[m] /= (double) count;
    }
    return new Mean(sums, count);
  }

  /** A mean of each mask's values, which means nothing if the count is 0. */
  public record Mean(double[] values, long count) {}

  private static double level(BlockStatistics blocks, Lifting lifting) {
    if (blocks.brightest().isEmpty()) {
      throw new Rejection(
          blocks.complete() == 0
              ? "every value is lost or zero; check the pixel mask and the saturation level"
              : "every intensity is zero; check that light reached the detector");
    }
    double mean = 0;
    for (double sum : blocks.sums()) {
      mean += sum / (double) blocks.complete();
    }
    if (mean <= 0 && !lifting.masks().stepped()) {
      throw new Rejection(
          "the mean intensity is not positive, so there is no light to solve for; check the dark"
              + " subtraction, and mark gaps in the detector as lost");
    }
    double sampled = 0;
    for (SampledBlock sample : blocks.sampled()) {
      sampled += sample.brightness() / blocks.sampled().size();
    }
    double peak = blocks.brightest().get(blocks.brightest().size() - 1).brightness();
    double total = Math.max(mean > 0 ? mean : sampled, peak / (double) blocks.count());
    double level = total / lifting.count();
    if (!(level >= LEAST_LEVEL && level <= MOST_LEVEL)) {
      throw new Rejection(
          String.format(
              Locale.ROOT,
              "the intensities are about %.1e, outside the limits of 1e-60 to 1e60; rescale them",
              level));
    }
    return level;
  }
}
