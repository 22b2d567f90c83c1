package org.punctum.core.solve;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.punctum.core.text.Figures;

/** Puts what was estimated or fitted for a signal into words, for every place that shows it. */
public final class FittedFigures {
  private FittedFigures() {}

  /**
   * Returns each figure by its name, from a signal's columns. It is empty if nothing was fitted.
   */
  public static Map<String, String> of(Function<QualityColumn, @Nullable Object> columns) {
    Map<String, String> figures = new LinkedHashMap<>();
    if (columns.apply(QualityColumn.PHASE_STEPS) instanceof String steps) {
      figures.put("steps", steps + " degrees");
    }
    if (columns.apply(QualityColumn.FITTED_EXPOSURES) instanceof String exposures) {
      figures.put("exposures", exposures);
    }
    if (columns.apply(QualityColumn.FITTED_TILTS) instanceof String tilts) {
      figures.put("tilts", tilts + " degrees");
    }
    if (columns.apply(QualityColumn.FITTED_GAMMA) instanceof Double gamma && gamma > 0) {
      figures.put("gamma", Figures.list(List.of(gamma), 2));
    }
    if (columns.apply(QualityColumn.FITTED_REFLECTION) instanceof Double rho && Math.abs(rho) > 0) {
      figures.put("reflection", Figures.list(List.of(rho), 3));
    }
    if (columns.apply(QualityColumn.FITTED_VISIBILITY) instanceof Double seen && seen > 0) {
      figures.put("visibility", Figures.list(List.of(seen), 3));
    }
    if (columns.apply(QualityColumn.FITTED_BACKGROUND) instanceof Double stray
        && Double.isFinite(stray)) {
      figures.put("background", Figures.list(List.of(stray), 1));
    }
    if (columns.apply(QualityColumn.AXIS_OFFSET) instanceof String offset) {
      figures.put("axis", offset + " pixels from the middle");
    }
    return figures;
  }
}
