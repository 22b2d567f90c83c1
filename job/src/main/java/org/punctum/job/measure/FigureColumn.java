package org.punctum.job.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.punctum.core.measure.Circle;
import org.punctum.core.measure.SurfaceFigures;
import org.punctum.core.measure.Zernike;
import org.punctum.core.measure.ZernikeFit;

/**
 * One figure of the table.
 *
 * @param sigma the figure's standard deviation from the pixels' noise, which gets a column too
 */
record FigureColumn(String stem, String unit, Getter value, @Nullable Getter sigma)
    implements Serializable {
  /** What the figures of one map are taken from. */
  record Source(
      SurfaceFigures surface,
      ZernikeFit zernike,
      Circle circle,
      double distance,
      Map<Quantity, Double> means) {}

  /** Takes one number from a map. */
  interface Getter extends ToDoubleFunction<Source>, Serializable {}

  /** Returns the figures that apply to signals with these maps. */
  static List<FigureColumn> all(MeasureSettings settings, Set<Quantity> maps) {
    String unit = settings.surface().unit;
    double scale = settings.perRadian();
    List<FigureColumn> columns = new ArrayList<>();
    columns.add(
        new FigureColumn(
            "rms", unit, s -> scale * s.surface.rms(), s -> scale * s.surface.rmsSigma()));
    columns.add(plain("pv", unit, s -> scale * s.surface.pv()));
    columns.add(plain("robust_pv", unit, s -> scale * s.surface.robustPv()));
    columns.add(plain("noise", unit, s -> scale * s.surface.noise()));
    columns.add(plain("strehl", "", s -> s.surface.strehl()));
    if (settings.procedure().refocusing() != null) {
      columns.add(plain("refocus", "um", s -> 1e6 * s.distance));
    }
    maps.stream()
        .filter(Quantity::isRatio)
        .forEach(
            map ->
                columns.add(plain(map.suffix(), "", s -> s.means.getOrDefault(map, Double.NaN))));
    for (int j = 1; j <= settings.procedure().zernikeTerms(); j++) {
      int term = j - 1;
      columns.add(
          new FigureColumn(
              "z" + j + "_" + Zernike.noll(j).name(),
              unit,
              s -> scale * s.zernike.coefficients()[term],
              s -> scale * s.zernike.sigmas()[term]));
    }
    columns.add(plain("pupil_pixels", "", s -> s.surface.pixels()));
    columns.add(plain("pupil_row", "", s -> s.circle.row()));
    columns.add(plain("pupil_column", "", s -> s.circle.column()));
    columns.add(plain("pupil_radius", "", s -> s.circle.radius()));
    return columns;
  }

  private static FigureColumn plain(String stem, String unit, Getter value) {
    return new FigureColumn(stem, unit, value, null);
  }

  String name() {
    return unit.isEmpty() ? stem : stem + "_" + unit;
  }

  String sigmaName() {
    return stem + "_sigma_" + unit;
  }
}
