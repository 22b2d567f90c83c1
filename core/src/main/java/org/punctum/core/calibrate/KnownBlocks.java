package org.punctum.core.calibrate;

import org.punctum.core.block.BlockMatrix;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Optics;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;

/** The blocks (p, z) that a known object gives. */
public final class KnownBlocks {
  private final Geometry geometry;
  private final ComplexSamples entries;
  private final IndexMap positionOfEntry;
  private final Complex anchorPixel;

  /** Takes the object row-major, and leaves it as it is. */
  public KnownBlocks(Geometry geometry, ComplexSamples object) {
    this.geometry = geometry;
    positionOfEntry = geometry.positionOfEntry();
    anchorPixel = Complex.at(object, (int) geometry.setup().anchor());
    entries = ComplexSamples.allocate(Precision.DOUBLE, object.length());
    IndexMap roll = geometry.roll();
    // Ψ's phases are relative to the anchor's, so that p is real.
    Complex turn =
        geometry.setup().optics() == Optics.REFERENCE
            ? Complex.ONE
            : Complex.polar(1, -anchorPixel.argument());
    for (int i = 0; i < object.length(); i++) {
      Complex pixel = Complex.at(object, (int) roll.apply(i)).times(turn);
      entries.set(i, pixel.re(), pixel.im());
    }
    if (geometry.spectral()) {
      new Fourier().forward(geometry.shape(), entries);
    }
  }

  /** The object, or its spectrum, in no stated order. */
  public ComplexSamples entries() {
    return entries;
  }

  /** The amplitude of Ψ's p at an anchor gain of 1. */
  public double anchorAmplitude() {
    return geometry.setup().optics() == Optics.REFERENCE ? 1 : anchorPixel.modulus();
  }

  /** The mean of |z|². */
  public double meanIntensity() {
    double sum = 0;
    for (int i = 0; i < entries.length(); i++) {
      sum += Complex.at(entries, i).squaredModulus();
    }
    return sum / entries.length();
  }

  /** Returns a block's Q. Ψ's p is {@code beam}; Φ's is an entry. */
  BlockMatrix matrix(int block, Complex beam) {
    boolean chained = geometry.setup().ensemble() == Ensemble.PHI;
    boolean pastAnchor =
        geometry.setup().optics() == Optics.DIRECT && block >= geometry.setup().anchor();
    Complex p = chained ? entry(block) : beam;
    Complex z = entry(chained || pastAnchor ? (block + 1) % entries.length() : block);
    Complex cross = z.times(p.conjugate());
    return new BlockMatrix(p.squaredModulus(), z.squaredModulus(), cross.re(), cross.im());
  }

  private Complex entry(int number) {
    return Complex.at(entries, (int) positionOfEntry.apply(number));
  }
}
