package org.punctum.core.measure;

import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;

/** A phase that grows evenly across an image, by so many radians for each column and each row. */
public record Carrier(double across, double down) {
  public static final Carrier NONE = new Carrier(0, 0);

  /** Returns a multiple of this carrier over an image. */
  SeparablePhase times(double factor, Shape shape) {
    return SeparablePhase.of(shape, row -> factor * down * row, column -> factor * across * column);
  }

  /** Finds the carrier from the products of neighbouring pixels, which need no unwrapping. */
  public static final class Sums {
    /** Fewer fringes than this do not hide the phase. */
    private static final double FEWEST_FRINGES = 2;

    /** The products must agree this well, or the phase is speckle and has no carrier. */
    private static final double LEAST_AGREEMENT = 0.3;

    private final Shape shape;
    private final Products across = new Products();
    private final Products down = new Products();

    public Sums(Shape shape) {
      this.shape = shape;
    }

    public Shape shape() {
      return shape;
    }

    /** Adds a segment that starts at a row-major offset. Only pairs within it are taken. */
    public void add(long offset, ComplexSamples values) {
      long column = offset % shape.width();
      for (int i = 0; i < values.length(); i++) {
        if (i > 0 && column > 0) {
          across.add(values, i, i - 1);
        }
        if (i >= shape.width()) {
          down.add(values, i, (int) (i - shape.width()));
        }
        column = column + 1 == shape.width() ? 0 : column + 1;
      }
    }

    public Carrier carrier() {
      Carrier found = new Carrier(across.angle(), down.angle());
      double radians =
          Math.hypot(found.across * (double) shape.width(), found.down * (double) shape.height());
      return radians >= 2 * Math.PI * FEWEST_FRINGES ? found : NONE;
    }

    private static final class Products {
      private double re;
      private double im;
      private double energy;

      void add(ComplexSamples values, int i, int before) {
        double a = values.re().get(i);
        double b = values.im().get(i);
        double c = values.re().get(before);
        double d = values.im().get(before);
        re += a * c + b * d;
        im += b * c - a * d;
        energy += a * a + b * b;
      }

      double angle() {
        return Math.hypot(re, im) > LEAST_AGREEMENT * energy ? Math.atan2(im, re) : 0;
      }
    }
  }
}
