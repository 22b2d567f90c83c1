package org.punctum.job.compare;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;

/**
 * How much of a signal, or of some of its cells, one table holds, and what is wrong with its rows.
 *
 * @param shape null if the table has no row of it
 * @param pixels how many different pixels it has
 */
record Coverage(@Nullable Shape shape, long pixels, Flaw flaw) implements Serializable {
  private static final Coverage ABSENT = new Coverage(null, 0, Flaw.NONE);

  /** What can be wrong with a signal's rows, from the least to the most serious. */
  enum Flaw {
    NONE(""),
    REPEATED("holds some of its pixels more than once"),
    NOT_FINITE("has null, NaN or infinite values"),
    CONFLICTING("has rows that disagree"),
    SEVERAL_SHAPES("gives it more than one shape");

    private final String text;

    Flaw(String text) {
      this.text = text;
    }

    Flaw orWorse(Flaw other) {
      return compareTo(other) >= 0 ? this : other;
    }
  }

  /** Lays one table's pieces of a cell into {@code cell}. */
  static Coverage assemble(List<CellSegment> segments, ComplexSamples cell) {
    Coverage coverage = ABSENT;
    BitSet filled = new BitSet(cell.length());
    for (CellSegment part : segments) {
      int start = part.startInCell();
      int length = part.values().length();
      coverage = coverage.merge(new Coverage(part.shape(), 0, flawOf(part, cell, filled)));
      part.values().copyTo(0, cell, start, length);
      filled.set(start, start + length);
    }
    return new Coverage(coverage.shape, filled.cardinality(), coverage.flaw);
  }

  private static Flaw flawOf(CellSegment part, ComplexSamples cell, BitSet filled) {
    Flaw flaw = Flaw.NONE;
    for (int i = 0, at = part.startInCell(); i < part.values().length(); i++, at++) {
      double re = part.values().re().get(i);
      double im = part.values().im().get(i);
      if (!Double.isFinite(re) || !Double.isFinite(im)) {
        flaw = flaw.orWorse(Flaw.NOT_FINITE);
      } else if (filled.get(at)) {
        boolean same = re == cell.re().get(at) && im == cell.im().get(at);
        flaw = flaw.orWorse(same ? Flaw.REPEATED : Flaw.CONFLICTING);
      }
    }
    return flaw;
  }

  Coverage merge(Coverage other) {
    boolean oneShape = shape == null || other.shape == null || shape.equals(other.shape);
    return new Coverage(
        shape == null ? other.shape : shape,
        pixels + other.pixels,
        oneShape ? flaw.orWorse(other.flaw) : Flaw.SEVERAL_SHAPES);
  }

  /** Says what keeps the signal from being whole, passing over flaws up to {@code harmless}. */
  Optional<String> problem(Flaw harmless) {
    if (flaw.compareTo(harmless) > 0) {
      return Optional.of(flaw.text);
    }
    return shape == null || pixels == shape.pixels()
        ? Optional.empty()
        : Optional.of("has only " + pixels + " of its " + shape.pixels() + " pixels");
  }
}
