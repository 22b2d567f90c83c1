package org.punctum.core.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.sdp.Hermitian;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.sdp.Tree;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/**
 * K² unit vectors aₘ of C^K with |⟨aₘ, aₙ⟩|² = 1/(K + 1): a 2-uniform tight frame. A block x of K
 * entries follows from its intensities bₘ = |⟨x, aₘ⟩|² by
 *
 * <pre>x·x* = Q = (K + 1)/K · Σ bₘ·(aₘ·aₘ* − I/(K + 1))</pre>
 *
 * (Balan, Bodmann, Casazza and Edidin 2009; the paper's Theorem 2.1).
 */
public record TightFrame(MeasurementVectors vectors) {
  private static final double TOLERANCE = 1e-12;

  public TightFrame {
    int order = vectors.length();
    if (vectors.count() != order * order) {
      throw new IllegalArgumentException(
          "blocks of " + order + " need " + order * order + " vectors, not " + vectors.count());
    }
    for (int m = 0; m < vectors.count(); m++) {
      double[] overlaps = vectors.intensities(vectors.get(m));
      for (int n = 0; n < overlaps.length; n++) {
        double wanted = m == n ? 1 : 1.0 / (order + 1);
        if (!(Math.abs(overlaps[n] - wanted) <= TOLERANCE)) {
          throw new IllegalArgumentException(
              String.format(
                  Locale.ROOT,
                  "the frame is not 2-uniform: vectors %d and %d overlap by %s, not %s",
                  m,
                  n,
                  overlaps[n],
                  wanted));
        }
      }
    }
  }

  /** The paper's frame, for K = 2. */
  public static TightFrame paper() {
    return new TightFrame(MeasurementVectors.of(Tree.PATH, MaskSet.paper(), 2));
  }

  /** The Hesse configuration, for K = 3. */
  public static TightFrame hesse() {
    double side = Math.sqrt(0.5);
    return orbit(ComplexSamples.of(new double[] {0, side, -side}, new double[3]));
  }

  /** All shifts and modulations of a fiducial vector, which is Zauner's construction for any K. */
  public static TightFrame orbit(ComplexSamples fiducial) {
    int order = fiducial.length();
    List<ComplexSamples> vectors = new ArrayList<>();
    for (int shift = 0; shift < order; shift++) {
      for (int frequency = 0; frequency < order; frequency++) {
        ComplexSamples vector = ComplexSamples.allocate(Precision.DOUBLE, order);
        for (int n = 0; n < order; n++) {
          Complex wave = Complex.polar(1, 2 * Math.PI * frequency * n / order);
          Complex entry = Complex.at(fiducial, n).times(wave);
          vector.set((n + shift) % order, entry.re(), entry.im());
        }
        vectors.add(vector);
      }
    }
    return new TightFrame(new MeasurementVectors(vectors));
  }

  /** The block's size K. */
  public int order() {
    return vectors.length();
  }

  /** Returns Q. Its {@link Hermitian#principalVector} is the paper's estimate of the block. */
  public Hermitian lift(double[] intensities) {
    double gain = (order() + 1.0) / order();
    return vectors
        .adjoint(Arrays.stream(intensities).map(value -> gain * value).toArray())
        .addIdentity(-Arrays.stream(intensities).sum() / order());
  }

  /** Returns the weights γₘ for which Σ γₘ·aₘ·aₘ* = q·q*, by the dual frame. */
  double[] expand(ComplexSamples q) {
    double[] intensities = vectors.intensities(q);
    double energy = Arrays.stream(intensities).sum() / order();
    return Arrays.stream(intensities)
        .map(value -> ((order() + 1) * value - energy) / order())
        .toArray();
  }
}
