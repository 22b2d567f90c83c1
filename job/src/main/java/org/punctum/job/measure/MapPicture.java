package org.punctum.job.measure;

import java.util.ArrayList;
import java.util.List;
import org.punctum.core.measure.Removal;
import org.punctum.core.measure.SurfaceFigures;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.text.Printable;
import org.punctum.job.picture.ColourMap;
import org.punctum.job.picture.Downsampler;
import org.punctum.job.picture.Figure;
import org.punctum.job.picture.Heatmap;
import org.punctum.job.picture.Scale;

/** Draws maps two to a row, with axes and colour bars in their units. */
final class MapPicture {
  private static final int SIDE = 640;
  private static final int PANELS_IN_ROW = 2;

  private final MeasureSettings settings;
  private final Shape shape;
  private final List<Figure.Panel> panels = new ArrayList<>();

  MapPicture(MeasureSettings settings, Shape shape) {
    this.settings = settings;
    this.shape = shape;
  }

  MapPicture add(String label, String unit, ColourMap colours, Samples values) {
    Downsampler cells = new Downsampler(shape, SIDE);
    cells.add(0, values.length(), values::get);
    double[] means = cells.means();
    panels.add(
        new Figure.Panel(
            label, unit, new Heatmap(cells.width(), means, colours, Scale.robust(means))));
    return this;
  }

  MapPicture add(Quantity map, Samples values) {
    boolean wrapped = map == settings.surface() && !settings.procedure().unwrap();
    return add(map.label, map.unit, wrapped ? ColourMap.CYCLIC : map.colours, values);
  }

  byte[] png(String title, SurfaceFigures figures) {
    List<Figure.Row> rows = new ArrayList<>();
    for (int first = 0, end; first < panels.size(); first = end) {
      // A last panel that is alone would be drawn twice as large as the others.
      end = panels.size() - first == PANELS_IN_ROW + 1 ? panels.size() : first + PANELS_IN_ROW;

      rows.add(
          new Figure.Row(
              first == 0 ? heading(figures) : "", shape, panels.subList(first, end), axes()));
    }
    return new Figure(Printable.line(title), rows).png();
  }

  private String heading(SurfaceFigures figures) {
    Removal removal = settings.procedure().removal();
    return "RMS %2$s %1$s, peak to valley %3$s %1$s (robust %4$s %1$s), %5$s"
        .formatted(
            settings.surface().unit,
            Scale.label(settings.perRadian() * figures.rms()),
            Scale.label(settings.perRadian() * figures.pv()),
            Scale.label(settings.perRadian() * figures.robustPv()),
            switch (removal) {
              case NONE -> "nothing removed";
              case PISTON -> "without piston";
              case TILT -> "without piston and tilt";
              case DEFOCUS -> "without piston, tilt and defocus";
            });
  }

  private Figure.Axes axes() {
    double pitch = settings.pitch();
    if (Double.isNaN(pitch)) {
      return new Figure.Axes(1, "pixels");
    }
    boolean small = pitch * (double) Math.max(shape.height(), shape.width()) < 1e-3;
    return small ? new Figure.Axes(1e6 * pitch, "µm") : new Figure.Axes(1e3 * pitch, "mm");
  }
}
