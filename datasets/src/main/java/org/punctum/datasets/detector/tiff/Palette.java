package org.punctum.datasets.detector.tiff;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;

/** The grey that each stored value of a page stands for, in the range of the stored values. */
final class Palette implements DoubleUnaryOperator {
  private static final int DEEPEST = 16;

  private final double[] greys;

  private Palette(double[] greys) {
    this.greys = greys;
  }

  /**
   * Returns a page's colour map, or the inversion that "white is zero" calls for. A map of other
   * colours than grey is for display, and so is any map that ImageJ wrote.
   */
  static Optional<DoubleUnaryOperator> of(Directory page, PageFormat format, boolean imageJ) {
    if (imageJ || !mayApplyTo(format)) {
      return Optional.empty();
    }
    int size = 1 << format.bits();
    if (format.isWhiteZero()) {
      return Optional.of(new Inversion(size - 1));
    }
    long[] map = page.numbers(Directory.COLOUR_MAP);
    FileFault.check(map.length == 3 * size, "its colour map does not fit its depth");
    if (!Arrays.equals(map, 0, 2 * size, map, size, 3 * size)) {
      return Optional.empty();
    }
    double unit = unit(map, format.bits());
    return Optional.of(
        new Palette(Arrays.stream(map, 0, size).mapToDouble(v -> v / unit).toArray()));
  }

  static boolean mayApplyTo(PageFormat format) {
    return (format.isIndexed() || format.isWhiteZero())
        && format.type().kind() == SampleType.Kind.UNSIGNED
        && format.bits() <= DEEPEST;
  }

  /** Writers widen an 8-bit grey by 257 or by 256, and some not at all. */
  private static double unit(long[] map, int bits) {
    if (bits > Byte.SIZE || Arrays.stream(map).allMatch(value -> value < 256)) {
      return 1;
    }
    return Arrays.stream(map).allMatch(value -> value % 256 == 0) ? 256 : 257;
  }

  @Override
  public double applyAsDouble(double stored) {
    return greys[Math.min((int) stored, greys.length - 1)];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Palette palette && Arrays.equals(greys, palette.greys);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(greys);
  }

  private record Inversion(double white) implements DoubleUnaryOperator {
    @Override
    public double applyAsDouble(double stored) {
      return white - stored;
    }
  }
}
