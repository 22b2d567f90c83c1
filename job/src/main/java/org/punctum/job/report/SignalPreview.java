package org.punctum.job.report;

import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.job.picture.Heatmap;
import org.punctum.job.picture.Scale;
import org.punctum.job.picture.Thumbnail;

/** A signal's amplitude and phase as small pictures. */
final class SignalPreview {
  static final int SIDE = 256;

  /** A preview reads the whole signal, which past this size is no longer quick. */
  private static final long MAX_PIXELS = 1L << 28;

  private final ReportRow row;
  private @Nullable Shape shape;
  private @Nullable Thumbnail thumbnail;

  SignalPreview(ReportRow row) {
    this.row = row;
  }

  /** Adds the current row of a reader. */
  void add(SignalReader reader) {
    if (shape == null) {
      shape = reader.shape();
      thumbnail = shape.pixels() <= MAX_PIXELS ? new Thumbnail(shape, SIDE) : null;
    }
    if (thumbnail != null && shape.equals(reader.shape())) {
      for (SignalSegment segment = reader.nextSegment();
          segment != null;
          segment = reader.nextSegment()) {
        thumbnail.add(segment.offset(), segment.values().re(), segment.values().im());
      }
    }
  }

  Html render() {
    return Html.of(
        """
        <article class="card"><h3><bdi>%s</bdi></h3>
        <p class="note"><b class="%2$s">%2$s</b>%3$s%4$s</p>%5$s%6$s</article>""",
        row.shownId(),
        row.status().label(),
        shape == null ? "" : " · " + shape + " pixels",
        Double.isNaN(row.predictedNmse())
            ? ""
            : " · predicted NMSE " + Scale.label(row.predictedNmse()),
        pictures(),
        row.reason().isEmpty() ? Html.NONE : Html.of("<p>%s</p>", row.reason()));
  }

  private Html pictures() {
    if (shape == null) {
      return Html.of("<p>The signals table has no pixels for it.</p>");
    }
    if (thumbnail == null) {
      return Html.of(
          "<p>Left out: previews end at %,d pixels. Use punctum export.</p>", MAX_PIXELS);
    }
    return Html.of(
        "<div class=\"pair\">%s%s</div>",
        figure("amplitude", thumbnail.amplitude(), shape),
        figure("phase (rad)", thumbnail.phase(), shape));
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
        address(map),
        address(map.bar()),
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

  private static String address(Heatmap map) {
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(map.png());
  }
}
