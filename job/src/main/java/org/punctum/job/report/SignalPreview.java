package org.punctum.job.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.punctum.core.fringe.FringeMaps;
import org.punctum.core.fringe.FringeQuality;
import org.punctum.core.measure.Carrier;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.job.picture.ColourMap;
import org.punctum.job.picture.Heatmap;
import org.punctum.job.picture.Scale;
import org.punctum.job.picture.Thumbnail;

/**
 * A signal's amplitude and phase as small pictures, and for fringes their modulation and residual.
 */
final class SignalPreview {
  static final int SIDE = 256;

  /** A preview reads the whole signal, which past this size is no longer quick. */
  private static final long MAX_PIXELS = 1L << 28;

  private final ReportRow row;
  private @Nullable Shape shape;
  private Carrier.@Nullable Sums carrierSums;
  private Carrier carrier = Carrier.NONE;
  private @Nullable Thumbnail thumbnail;

  SignalPreview(ReportRow row) {
    this.row = row;
  }

  /** Takes the current row of a reader, in a pass that comes before all calls of {@link #add}. */
  void measureCarrier(SignalReader reader) {
    if (carrierSums == null && reader.shape().pixels() <= MAX_PIXELS) {
      carrierSums = new Carrier.Sums(reader.shape());
    }
    Carrier.Sums sums = carrierSums;
    if (sums != null && sums.shape().equals(reader.shape())) {
      forEachSegment(reader, segment -> sums.add(segment.offset(), segment.values()));
    }
  }

  /** Adds the current row of a reader. */
  void add(SignalReader reader) {
    if (shape == null) {
      shape = reader.shape();
      carrier = carrierSums == null ? Carrier.NONE : carrierSums.carrier();
      thumbnail = shape.pixels() <= MAX_PIXELS ? new Thumbnail(shape, SIDE, carrier) : null;
    }
    Thumbnail into = thumbnail;
    if (into != null && shape.equals(reader.shape())) {
      forEachSegment(reader, one -> into.add(one.offset(), one.values().re(), one.values().im()));
    }
  }

  Html render() {
    return Html.of(
        """
        <article class="card"><h3><bdi>%s</bdi></h3>
        <p class="note"><b class="%2$s">%2$s</b>%3$s%4$s</p>%5$s%6$s%7$s</article>""",
        row.shownId(),
        row.status().label(),
        shape == null ? "" : " · " + shape + " pixels",
        figures(),
        pictures(),
        row.remarks().isEmpty() ? Html.NONE : Html.of("<p>%s</p>", row.remarks()),
        fitted());
  }

  private static void forEachSegment(SignalReader reader, Consumer<SignalSegment> action) {
    for (SignalSegment segment = reader.nextSegment();
        segment != null;
        segment = reader.nextSegment()) {
      action.accept(segment);
    }
  }

  private String figures() {
    FringeQuality fringes = row.fringes();
    return labelled("predicted NMSE", row.predictedNmse())
        + (fringes == null
            ? labelled("noise level", row.noiseLevel())
            : labelled("modulation", fringes.modulation())
                + labelled("residual", fringes.residual()));
  }

  private static String labelled(String name, double value) {
    return Double.isNaN(value) ? "" : " · " + name + " " + Scale.label(value);
  }

  private Html fitted() {
    List<Html> terms = new ArrayList<>();
    row.fitted()
        .forEach(
            (name, figure) ->
                terms.add(Html.of("<dt>%s</dt><dd>%s</dd>", name, figure.replace(",", ", "))));
    return terms.isEmpty() ? Html.NONE : Html.of("<dl class=\"settings\">%s</dl>", terms);
  }

  private Html pictures() {
    if (shape == null) {
      return Html.of("<p>The signals table has no pixels for it.</p>");
    }
    if (thumbnail == null) {
      return Html.of(
          "<p>Left out: previews end at %,d pixels. Use punctum export.</p>", MAX_PIXELS);
    }
    List<Html> figures = new ArrayList<>();
    figures.add(figure("amplitude", thumbnail.amplitude(), shape));
    figures.add(figure("phase (rad)", thumbnail.phase(), shape));
    FringeMaps maps =
        row.fringes() == null ? null : FringeMaps.parse(row.fringes().maps()).orElse(null);
    if (maps != null) {
      figures.add(
          figure("modulation", fromZero(maps.width(), maps.modulation(), ColourMap.OCEAN), shape));
      if (Arrays.stream(maps.residual()).anyMatch(Double::isFinite)) {
        figures.add(
            figure("residual", fromZero(maps.width(), maps.residual(), ColourMap.EMBER), shape));
      }
    }
    return Html.of("<div class=\"pair\">%s</div>%s", figures, carrierNote(shape));
  }

  private static Heatmap fromZero(int width, double[] values, ColourMap colours) {
    return new Heatmap(width, values, colours, Scale.robust(values).fromZero());
  }

  private Html carrierNote(Shape whole) {
    return carrier.equals(Carrier.NONE)
        ? Html.NONE
        : Html.of(
            "<p class=\"note\">The phase is shown without its carrier of %.1f fringes across and %.1f down.</p>",
            carrier.across() * (double) whole.width() / (2 * Math.PI),
            carrier.down() * (double) whole.height() / (2 * Math.PI));
  }

  private Html figure(String name, Heatmap map, Shape proportions) {
    return Html.of(
        """
        <figure>%s<img class="map%10$s" style="aspect-ratio:%d/%d" alt="%s of %s" src="%s">
        <img class="bar" alt="" src="%s">
        <figcaption class="ends"><span>%s</span><span>%4$s</span><span>%s</span></figcaption>\
        </figure>""",
        map.height() == 1 ? trace(map) : Html.NONE,
        proportions.width(),
        proportions.height(),
        name,
        row.shownId(),
        Page.address(map.png()),
        Page.address(map.bar().png()),
        map.scale().lowLabel(),
        map.scale().highLabel(),
        map.width() <= SIDE / 2 ? " coarse" : "");
  }

  /** Draws a one-dimensional signal as steps, on the scale of its colour bar. */
  private static Html trace(Heatmap map) {
    StringBuilder path = new StringBuilder();
    for (int x = 0; x < map.width(); x++) {
      if (!Double.isNaN(map.values()[x])) {
        boolean joined = x > 0 && !Double.isNaN(map.values()[x - 1]);
        double y = 99 - 98 * map.scale().fraction(map.values()[x]);
        path.append(String.format(Locale.ROOT, "%s%d %.0fh1", joined ? "L" : "M", x, y));
      }
    }
    return Html.of(
        """
        <svg class="trace" viewBox="0 0 %d 100" preserveAspectRatio="none" aria-hidden="true">\
        <path d="%s"/></svg>""",
        map.width(), path);
  }
}
