package org.punctum.core.optics;

import java.io.Serializable;
import java.math.BigInteger;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Shape;

/**
 * Where the blocks of one signal lie in its frames, and where their solutions lie in the signal.
 *
 * <p>A <em>position</em> is a row-major index into a frame as stored. <em>Blocks</em> are numbered
 * in solving order. Solving them gives one <em>entry</em> for each pixel: of the signal, or with
 * Fourier optics of its spectrum.
 */
public record Geometry(Setup setup, Shape shape) implements Serializable {
  public Geometry {
    if (setup.bench() != null) {
      setup.bench().check(shape);
    }
    if (setup.anchor() >= shape.pixels()) {
      throw new Rejection(
          "the anchor "
              + setup.anchor()
              + " lies outside the signal's "
              + shape.pixels()
              + " pixels; `anchor` is a row-major index from 0");
    }
    if (shape.pixels() < 2
        && (setup.optics() == Optics.DIRECT || setup.ensemble() == Ensemble.PHI)) {
      throw new Rejection("a signal of one pixel has no pair of entries to measure");
    }
    if (setup.twoRamps() && Math.min(shape.height(), shape.width()) < 2) {
      throw new Rejection("a line has only one ramp, so leave `masks` out");
    }
    if (isRing(setup) && commonFactor(shape) > 1) {
      throw new Rejection(
          "the phi ensemble with Fourier optics walks along the diagonal, which misses pixels"
              + " unless the sides are coprime, and "
              + shape
              + " has the common factor "
              + commonFactor(shape)
              + "; use `masks 8` or the psi ensemble, or measure a shape such as "
              + shape.height()
              + "x"
              + (shape.height() + 1));
    }
  }

  /** Throws a {@link Rejection} if the setup cannot measure a signal of this shape. */
  public static Geometry of(Setup setup, Shape shape) {
    return new Geometry(setup, shape);
  }

  /** The shape of the one-dimensional signal that gives so many values for each mask. */
  public static Shape shapeOfLine(Setup setup, long valuesPerMask) {
    return Shape.line(valuesPerMask + (setup.optics() == Optics.DIRECT ? 1 : 0));
  }

  /** The number of blocks, which is the number of values for each mask. */
  public long blocks() {
    return shape.pixels() - (setup.optics() == Optics.DIRECT ? 1 : 0);
  }

  /** Whether the entries are a spectrum, which needs the inverse DFT and then {@link #roll}. */
  public boolean spectral() {
    return setup.optics() == Optics.FOURIER;
  }

  public IndexMap blockOfPosition() {
    return diagonal()
        ? new DiagonalOrder(shape, centerRow(), centerColumn()).inverse()
        : IndexMap.roll(shape, -centerRow(), -centerColumn());
  }

  public IndexMap positionOfBlock() {
    return diagonal()
        ? new DiagonalOrder(shape, centerRow(), centerColumn())
        : IndexMap.roll(shape, centerRow(), centerColumn());
  }

  /** From an entry's number to its row-major place in the signal or the unshifted spectrum. */
  public IndexMap positionOfEntry() {
    return diagonal() ? new DiagonalOrder(shape, 0, 0) : IndexMap.identity();
  }

  /** From a pixel of the inverse DFT to its place in the signal: it moves 0 to the anchor. */
  public IndexMap roll() {
    return spectral()
        ? IndexMap.roll(shape, setup.anchor() / shape.width(), setup.anchor() % shape.width())
        : IndexMap.identity();
  }

  /**
   * The factor by which a mask, counted from 0, multiplies a pixel of the signal in front of the
   * lens. Only Fourier optics has such masks; Φ has no anchor and ignores its gain.
   */
  public Complex maskAt(int mask, long pixel, double anchorGain) {
    if (!spectral()) {
      throw new IllegalStateException("only Fourier optics multiplies the signal by a mask");
    }
    int count = setup.masks().count();
    Complex first = setup.masks().get(mask % count).a0().conjugate();
    Complex second = setup.masks().get(mask % count).a1().conjugate();
    if (setup.ensemble() == Ensemble.PSI) {
      return pixel == setup.anchor() ? first.times(anchorGain).plus(second) : second;
    }
    long row = pixel / shape.width();
    long column = pixel % shape.width();
    double down = (double) row / shape.height();
    double across = (double) column / shape.width();
    double turns = !setup.twoRamps() ? down + across : mask < count ? down : across;
    return first.plus(second.times(Complex.polar(1, -2 * Math.PI * turns)));
  }

  private boolean diagonal() {
    return isRing(setup) && shape.height() > 1 && shape.width() > 1;
  }

  private long centerRow() {
    return setup.centered() ? shape.height() / 2 : 0;
  }

  private long centerColumn() {
    return setup.centered() ? shape.width() / 2 : 0;
  }

  private static boolean isRing(Setup setup) {
    return setup.ensemble() == Ensemble.PHI
        && setup.optics() == Optics.FOURIER
        && !setup.twoRamps();
  }

  private static long commonFactor(Shape shape) {
    return BigInteger.valueOf(shape.height()).gcd(BigInteger.valueOf(shape.width())).longValue();
  }
}
