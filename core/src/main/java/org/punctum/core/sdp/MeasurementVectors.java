package org.punctum.core.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/** Vectors vₗ of one length, written out in full, which measure bₗ = |⟨x, vₗ⟩|². */
public record MeasurementVectors(List<ComplexSamples> vectors) {
  public MeasurementVectors {
    vectors = List.copyOf(vectors);
    if (vectors.stream().map(ComplexSamples::length).distinct().count() != 1) {
      throw new IllegalArgumentException("there must be at least one vector, and all of a length");
    }
  }

  /** The ensemble Ψ or Φ: all blocks of the first mask, then of the second, and so on. */
  public static MeasurementVectors of(Tree tree, MaskSet masks, int length) {
    List<ComplexSamples> vectors = new ArrayList<>();
    for (Mask mask : masks.masks()) {
      for (int block = 0; block < length - 1; block++) {
        ComplexSamples vector = ComplexSamples.allocate(Precision.DOUBLE, length);
        vector.set(tree.parent(block), mask.a0().re(), mask.a0().im());
        vector.set(block + 1, mask.a1().re(), mask.a1().im());
        vectors.add(vector);
      }
    }
    return new MeasurementVectors(vectors);
  }

  /** Vectors of white noise, scaled to a norm of 1, as in the paper's simulations. */
  public static MeasurementVectors random(int count, int length, DoubleSupplier gaussian) {
    return new MeasurementVectors(
        Stream.generate(() -> unitVector(length, gaussian)).limit(count).toList());
  }

  private static ComplexSamples unitVector(int length, DoubleSupplier gaussian) {
    double[] re = DoubleStream.generate(gaussian).limit(length).toArray();
    double[] im = DoubleStream.generate(gaussian).limit(length).toArray();
    double norm = Math.hypot(Vectors.norm(re), Vectors.norm(im));
    Vectors.scale(re, 1 / norm);
    Vectors.scale(im, 1 / norm);
    return ComplexSamples.of(re, im);
  }

  public int count() {
    return vectors.size();
  }

  public int length() {
    return vectors.get(0).length();
  }

  public ComplexSamples get(int index) {
    return vectors.get(index);
  }

  /** Returns ⟨x, v⟩ = v*·x for one of the vectors. */
  public Complex amplitude(int index, ComplexSamples x) {
    if (x.length() != length()) {
      throw new IllegalArgumentException(
          "the signal has " + x.length() + " entries and the vectors " + length());
    }
    Complex sum = Complex.ZERO;
    for (int n = 0; n < x.length(); n++) {
      sum = sum.plus(Complex.at(get(index), n).conjugate().times(Complex.at(x, n)));
    }
    return sum;
  }

  public double[] intensities(ComplexSamples x) {
    double[] intensities = new double[count()];
    for (int l = 0; l < count(); l++) {
      intensities[l] = amplitude(l, x).squaredModulus();
    }
    return intensities;
  }

  /** Returns Σ weightₗ·vₗ·vₗ*, the adjoint of the lifted measurements. */
  public Hermitian adjoint(double[] weights) {
    requireOneEach(weights);
    Hermitian sum = new Hermitian(length());
    for (int l = 0; l < count(); l++) {
      sum.addOuter(weights[l], get(l));
    }
    return sum;
  }

  void requireOneEach(double[] values) {
    if (values.length != count() || !DoubleStream.of(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "each of the " + count() + " vectors needs one finite value");
    }
  }
}
