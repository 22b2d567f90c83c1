package org.punctum.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.apache.commons.codec.digest.DigestUtils;
import org.punctum.core.solve.Status;

/** The parts of a report. Its policy lets the browser fetch nothing, and run no script but ours. */
public final class Page {
  private static final int LONGEST_SETTING = 2000;

  private Page() {}

  public static Html of(String kind, String name, Html links, List<Html> sections, Html script)
      throws IOException {
    return Html.of(
        """
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
        style-src 'unsafe-inline'; script-src 'sha256-%s'">
        <title>%s: %s</title>
        <style>%s</style></head>
        <body><header><h1>%2$s: <bdi>%3$s</bdi></h1>
        <nav aria-label="Sections">%s</nav></header>
        <main>%s</main>
        <script>%s</script></body></html>
        """,
        Base64.getEncoder().encodeToString(DigestUtils.sha256(script.markup())),
        kind,
        name,
        resource("report.css"),
        links,
        sections,
        script);
  }

  /** Returns tiles that count the signals, in a list that may be added to. */
  public static List<Html> statusTiles(long total, ToLongFunction<Status> counts) {
    List<Html> tiles = new ArrayList<>();
    tiles.add(Html.of("<div><dt>signals</dt><dd>%,d</dd></div>", total));
    for (Status status : Status.values()) {
      long count = counts.applyAsLong(status);
      tiles.add(
          Html.of(
              "<div><dt>%s</dt><dd class=\"%s\">%,d</dd></div>",
              status.label(), count > 0 ? status.label() : "note", count));
    }
    return tiles;
  }

  /** Returns a PNG as the source of an image. */
  public static Html address(byte[] png) {
    return new Html("data:image/png;base64," + Base64.getEncoder().encodeToString(png));
  }

  public static Html term(String term, String value) {
    return Html.of("<dt>%s</dt><dd>%s</dd>", term, ReportRow.shortened(value, LONGEST_SETTING));
  }

  public static Html cards(List<Html> cards) {
    return Html.of("<div class=\"cards\">%s</div>", cards);
  }

  public static Html section(String id, String title, Html note, Html content) {
    return Html.of(
        "<section><h2 id=\"%s\">%s</h2>\n<p class=\"note\">%s</p>\n%s</section>",
        id, title, note, content);
  }

  /** A browser hashes a script with Unix line ends, whatever a checkout made of them. */
  static Html resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new Html(new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n"));
    }
  }
}
