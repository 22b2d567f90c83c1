package org.punctum.core.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.SignalSolver.Solution;

/** The columns of a result that hold a value for each pixel, in order. */
public enum PixelColumn {
  RE,
  IM,
  VARIANCE,
  MEAN;

  /** Returns the columns that these settings give. */
  public static List<PixelColumn> of(SolverSettings settings) {
    return Arrays.stream(values()).filter(column -> column.isGiven(settings)).toList();
  }

  public String columnName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The solution must have been made with settings that give this column. */
  public Samples valuesOf(Solution solution) {
    return switch (this) {
      case RE -> solution.values().re();
      case IM -> solution.values().im();
      case VARIANCE -> Objects.requireNonNull(solution.variance());
      case MEAN -> Objects.requireNonNull(solution.mean());
    };
  }

  private boolean isGiven(SolverSettings settings) {
    return switch (this) {
      case RE, IM -> true;
      case VARIANCE -> settings.variance();
      case MEAN -> settings.mean();
    };
  }
}
