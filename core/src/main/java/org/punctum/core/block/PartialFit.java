package org.punctum.core.block;

/**
 * Solves for Q from those of a block's values that are not lost. Given Q11, three intensities are
 * linear in Q22, Re Q21 and Im Q21, and determine them; without it, four are needed.
 */
public final class PartialFit {
  private static final NoiseModel EVEN = NoiseModel.gaussian(1);
  private static final BlockMatrix DARK = new BlockMatrix(0, 0, 0, 0);

  private final Lifting lifting;
  private final double q11;
  private final int first;
  private final NormalEquations equations;
  private final double[] row;
  private final double[] solution;

  private PartialFit(Lifting lifting, int first, double q11) {
    this.lifting = lifting;
    this.first = first;
    this.q11 = q11;
    equations = new NormalEquations(4 - first);
    row = new double[4 - first];
    solution = new double[4 - first];
  }

  /** Fits all that the masks measure. */
  public static PartialFit free(Lifting lifting) {
    return new PartialFit(lifting, lifting.firstMeasured(), 0);
  }

  public static PartialFit anchored(Lifting lifting, double anchorIntensity) {
    return new PartialFit(lifting, Lifting.Q22, anchorIntensity);
  }

  /** Returns {@link BlockMatrix#LOST} if the values that remain do not determine Q. */
  public BlockMatrix fit(double[] values) {
    return refit(values, DARK, EVEN);
  }

  /** Fits again, trusting each value by its variance at the intensity of an earlier fit. */
  public BlockMatrix refit(double[] values, BlockMatrix earlier, NoiseModel noise) {
    equations.clear();
    for (int m = 0; m < values.length; m++) {
      if (Double.isFinite(values[m])) {
        for (int j = first; j < 4; j++) {
          row[j - first] = lifting.column(j)[m];
        }
        double rest = values[m] - lifting.column(Lifting.Q11)[m] * q11;
        equations.add(row, rest, 1 / noise.variance(lifting.intensity(m, earlier)));
      }
    }
    if (!equations.solve(solution)) {
      return BlockMatrix.LOST;
    }
    return new BlockMatrix(
        first == Lifting.Q11 ? solution[0] : q11,
        solution[Lifting.Q22 - first],
        solution[Lifting.RE - first],
        solution[Lifting.IM - first]);
  }
}
