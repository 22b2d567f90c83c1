package org.punctum.core.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;

/** The distribution of a signal's entries, as a few thousand values with weights. */
public record EntryDistribution(List<Member> members) {
  private static final int ORDINARY = 4096;
  private static final int BRIGHT = 1024;

  /** The turn from one quadrature point to the next, which spreads them most evenly. */
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  /** An entry that stands for {@code count} entries. */
  public record Member(Complex entry, double count) {}

  /** So many circular Gaussian entries of mean intensity 1, by quadrature. */
  public static EntryDistribution speckle(long entries) {
    List<Member> members = new ArrayList<>();
    for (int i = 0; i < ORDINARY; i++) {
      double intensity = -Math.log((i + 0.5) / ORDINARY);
      Complex entry = Complex.polar(Math.sqrt(intensity), i * GOLDEN_ANGLE);
      members.add(new Member(entry, (double) entries / ORDINARY));
    }
    return new EntryDistribution(members);
  }

  /** The brightest entries each for itself, and of the others all or a seeded sample. */
  public static EntryDistribution of(ComplexSamples entries) {
    int length = entries.length();
    double[] sorted = new double[length];
    Arrays.setAll(sorted, i -> Complex.at(entries, i).squaredModulus());
    Arrays.sort(sorted);
    double bar = length > BRIGHT ? sorted[length - BRIGHT] : 0;
    int stride = Math.max(1, length / ORDINARY);
    SplittableRandom random = new SplittableRandom(length);
    List<Member> members = new ArrayList<>();
    for (int from = 0; from < length; from += stride) {
      int count = Math.min(stride, length - from);
      int chosen = from + random.nextInt(count);
      for (int i = from; i < from + count; i++) {
        Complex entry = Complex.at(entries, i);
        boolean bright = entry.squaredModulus() > bar;
        if (bright || i == chosen) {
          members.add(new Member(entry, bright ? 1 : count));
        }
      }
    }
    return new EntryDistribution(members);
  }

  /** The mean of |z|². */
  public double meanIntensity() {
    return members.stream().mapToDouble(m -> m.count * m.entry.squaredModulus()).sum()
        / members.stream().mapToDouble(Member::count).sum();
  }

  public EntryDistribution times(double factor) {
    return new EntryDistribution(
        members.stream().map(m -> new Member(m.entry.times(factor), m.count)).toList());
  }
}
