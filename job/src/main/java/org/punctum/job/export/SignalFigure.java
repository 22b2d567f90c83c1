package org.punctum.job.export;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.export.Plane;
import org.punctum.job.picture.ColourMap;
import org.punctum.job.picture.Downsampler;
import org.punctum.job.picture.Figure;
import org.punctum.job.picture.Figure.Panel;
import org.punctum.job.picture.Heatmap;
import org.punctum.job.picture.Scale;
import org.punctum.job.picture.Thumbnail;

/** Draws a signal as one labelled picture, which is meant for looking at and not for measuring. */
final class SignalFigure {
  private static final int SIDE = 640;

  /** Below this share of the peak amplitude, unwrapped noise would set the surface's colours. */
  private static final double DARK = 0.15;

  private SignalFigure() {}

  static Figure of(ExportImage field) throws IOException {
    Shape shape = field.values().shape();
    Thumbnail thumbnail = new Thumbnail(shape, SIDE);
    read(field.values(), (offset, parts) -> thumbnail.add(offset, parts.get(0), parts.get(1)));
    List<Panel> panels = new ArrayList<>();
    Heatmap amplitude = thumbnail.amplitude();
    panels.add(new Panel("Amplitude", "", amplitude));
    panels.add(new Panel("Phase", "rad", thumbnail.phase()));
    Plane unwrapped = field.extras().get(ExportImage.UNWRAPPED);
    if (unwrapped != null) {
      panels.add(
          new Panel("Unwrapped phase, grey where dark", "rad", surface(unwrapped, amplitude)));
    }
    return new Figure(field.title(), List.of(new Figure.Row(shape + " pixels", shape, panels)));
  }

  private static Heatmap surface(Plane plane, Heatmap amplitude) throws IOException {
    Downsampler cells = new Downsampler(plane.shape(), SIDE);
    read(plane, (offset, parts) -> cells.add(offset, parts.get(0).length(), parts.get(0)::get));
    double[] means = cells.means();
    double dark = DARK * amplitude.scale().high();
    Arrays.setAll(means, i -> amplitude.values()[i] < dark ? Double.NaN : means[i]);
    return new Heatmap(cells.width(), means, ColourMap.EMBER, Scale.robust(means));
  }

  private static void read(Plane plane, BiConsumer<Long, List<Samples>> segments)
      throws IOException {
    long[] offset = {0};
    plane
        .source()
        .sendTo(
            parts -> {
              segments.accept(offset[0], parts);
              offset[0] += parts.get(0).length();
            });
  }
}
