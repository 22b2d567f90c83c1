package org.punctum.core.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.block.Lifting;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Precision;

/**
 * A whole signal's census, split into two strata: the bright witnesses, which stand for themselves,
 * and the ordinary ones, which stand for all other blocks.
 *
 * @param level the typical magnitude of one value
 */
record Evidence(
    WitnessPlan plan, Census census, Lifting lifting, List<Witness> ordinary, double level) {
  /** Within these, no product of intensities that the solvers form can overflow a double. */
  private static final double LEAST_LEVEL = 1e-60;

  private static final double MOST_LEVEL = 1e60;

  static Evidence of(WitnessPlan plan, Census census, Lifting lifting) {
    long[] bright = new long[census.brightest.size()];
    Arrays.setAll(bright, i -> census.brightest.get(i).block());
    Arrays.sort(bright);
    List<Witness> ordinary = new ArrayList<>(census.planned.size());
    for (Witness witness : census.planned) {
      if (Arrays.binarySearch(bright, witness.block()) < 0) {
        ordinary.add(witness);
      }
    }
    double level = level(census, lifting);
    // Phase steps give entries in the frames' own units, and a transform adds them all up.
    if (lifting.masks().stepped()
        && plan.geometry().spectral()
        && census.precision == Precision.FLOAT
        && level * lifting.count() * (double) census.blocks() > Float.MAX_VALUE) {
      throw new Rejection("the intensities are too large to transform in floats; rescale them");
    }
    return new Evidence(plan, census, lifting, ordinary, level);
  }

  List<Witness> bright() {
    return census.brightest;
  }

  /** A weight that evens out photon noise, so that no bright block decides a test alone. */
  double weight(Witness witness) {
    return level / (witness.brightness() / lifting.count() + level);
  }

  /** Each mask's mean over the complete blocks, but for bright ones above {@code brightness}. */
  Mean meanUpTo(double brightness) {
    double[] sums = census.sums.clone();
    long count = census.complete;
    for (Witness witness : bright()) {
      if (witness.complete() && witness.brightness() > brightness) {
        count--;
        for (int m = 0; m < sums.length; m++) {
          sums[m] -= witness.values()[m];
        }
      }
    }
    for (int m = 0; m < sums.length; m++) {
      sums[m] /= (double) count;
    }
    return new Mean(sums, count);
  }

  /** A mean of each mask's values, which means nothing if the count is 0. */
  record Mean(double[] values, long count) {}

  private static double level(Census census, Lifting lifting) {
    if (census.brightest.isEmpty()) {
      throw new Rejection(
          census.complete == 0
              ? "every value is lost or zero; check the pixel mask and the saturation level"
              : "every intensity is zero; check that light reached the detector");
    }
    double mean = 0;
    for (double sum : census.sums) {
      mean += sum / (double) census.complete;
    }
    if (mean <= 0 && !lifting.masks().stepped()) {
      throw new Rejection(
          "the mean intensity is not positive, so there is no light to solve for; check the dark"
              + " subtraction, and mark gaps in the detector as lost");
    }
    double witnessed = 0;
    for (Witness witness : census.planned) {
      witnessed += witness.brightness() / census.planned.size();
    }
    double peak = census.brightest.get(census.brightest.size() - 1).brightness();
    double total = Math.max(mean > 0 ? mean : witnessed, peak / (double) census.blocks());
    double level = total / lifting.count();
    if (!(level >= LEAST_LEVEL && level <= MOST_LEVEL)) {
      throw new Rejection(
          Phrase.of(
              "the intensities are about %.1e, outside the limits of 1e-60 to 1e60; rescale them",
              level));
    }
    return level;
  }
}
