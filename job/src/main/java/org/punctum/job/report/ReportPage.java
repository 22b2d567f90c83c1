package org.punctum.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.punctum.core.solve.Status;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.text.Plural;
import org.punctum.job.picture.Scale;

/** The report's HTML. Its policy lets the browser fetch nothing, and run no script but ours. */
record ReportPage(
    String name,
    RunRecord run,
    List<Provenance.Input> inputs,
    QualitySummary statistics,
    Collection<SignalPreview> previews) {
  private static final int FILES_SHOWN = 10;
  private static final int LONGEST_SETTING = 2000;

  Html render() throws IOException {
    Html script = resource("report.js");
    return Html.of(
        """
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
        style-src 'unsafe-inline'; script-src 'sha256-%s'">
        <title>Punctum report: %s</title>
        <style>%s</style></head>
        <body><header><h1>Punctum report: <bdi>%2$s</bdi></h1>
        <nav aria-label="Sections"><a href="#signals">Signals</a> <a href="#spread">Noise and error</a>
        <a href="#previews">Previews</a> <a href="#run">Settings</a></nav></header>
        <main>%s</main>
        <script>%s</script></body></html>
        """,
        Base64.getEncoder().encodeToString(DigestUtils.sha256(script.markup())),
        name,
        resource("report.css"),
        List.of(totals(), signals(), histograms(), pictures(), settings()),
        script);
  }

  private Html totals() {
    List<Html> tiles = new ArrayList<>();
    tiles.add(Html.of("<div><dt>signals</dt><dd>%,d</dd></div>", statistics.total()));
    for (Status status : Status.values()) {
      long count = statistics.count(status);
      tiles.add(
          Html.of(
              "<div><dt>%s</dt><dd class=\"%s\">%,d</dd></div>",
              status.label(), count > 0 ? status.label() : "note", count));
    }
    double median = statistics.error().median();
    tiles.add(
        Html.of(
            "<div><dt>median predicted NMSE</dt><dd>%s</dd></div>",
            Double.isNaN(median) ? "–" : Scale.label(median)));
    return Html.of("%s<dl class=\"totals\">%s</dl>", warnings(), tiles);
  }

  private List<Html> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!run.complete()) {
      warnings.add("The run has not finished. This is what it has committed.");
    }
    if (!run.skipped().isEmpty()) {
      warnings.add(
          "The run skipped " + Plural.of(run.skipped().size(), "corrupt file") + "; see Settings.");
    }
    if (!run.kept().isEmpty()) {
      warnings.add(
          "The input of %s has changed, but the earlier result was kept; see Settings."
              .formatted(Plural.of(run.kept().size(), "signal")));
    }
    if (statistics.unchecked() > 0) {
      warnings.add(
          "The frames of %s could not support every check; see Signals."
              .formatted(Plural.of(statistics.unchecked(), "signal")));
    }
    return warnings.stream().map(text -> Html.of("<p class=\"degraded\">%s</p>", text)).toList();
  }

  private Html signals() {
    List<ReportRow> rows = statistics.worst();
    long leftOut = statistics.total() - rows.size();
    return section(
        "signals",
        "Signals",
        leftOut == 0
            ? Html.of("Worst first: rejected, degraded, then by predicted error.")
            : Html.of(
                "The worst %,d of %,d signals, worst first. Left out here, and from sorting and"
                    + " filtering: %s. The result's <code>quality</code> table has them all.",
                rows.size(), statistics.total(), Plural.of(leftOut, "signal")),
        SignalTable.render(rows));
  }

  private Html histograms() {
    return section(
        "spread",
        "Noise and error",
        Html.of(
            "Over the %s. The noise level is in the frames' units. The NMSE is the expected squared"
                + " error over the signal's energy: 0.0001 is 1 %% rms.",
            Plural.of(statistics.solved(), "reconstructed signal")),
        cards(
            List.of(
                statistics.noise().render("Noise level"),
                statistics.error().render("Predicted NMSE"))));
  }

  private Html pictures() {
    long leftOut = statistics.solved() - previews.size();
    Html selection =
        leftOut == 0
            ? Html.of("Every reconstructed signal, worst first.")
            : Html.of(
                "The %d worst reconstructed signals, then the %d best. Left out: %s.",
                QualitySummary.WORST_PREVIEWS,
                QualitySummary.BEST_PREVIEWS,
                Plural.of(leftOut, "signal"));
    return section(
        "previews",
        "Previews",
        Html.of(
            "%s They are averaged down to at most %d pixels a side. The brightest 0.5 %% of each"
                + " amplitude lie past its colour bar, and hatching marks where there is no value.",
            selection, SignalPreview.SIDE),
        cards(previews.stream().map(SignalPreview::render).toList()));
  }

  private Html settings() {
    List<Html> terms = new ArrayList<>();
    run.settings().forEach((option, value) -> terms.add(term(option, value)));
    terms.addAll(firstOf("input file", inputs, Provenance.Input::path));
    terms.addAll(
        firstOf("skipped file", run.skipped(), skip -> skip.file().path() + ": " + skip.reason()));
    terms.addAll(firstOf("kept signal", run.kept(), one -> one.signalId() + ": " + one.reason()));
    return section(
        "run",
        "Settings",
        Html.of(
            "Run %s of Punctum %s, committed %s.",
            run.run(), run.productVersion(), run.committed().replaceFirst("\\.\\d+", "")),
        Html.of("<dl class=\"settings card\">%s</dl>", terms));
  }

  private static <T> List<Html> firstOf(String kind, List<T> files, Function<T, String> describe) {
    List<Html> terms = new ArrayList<>();
    files.stream().limit(FILES_SHOWN).forEach(file -> terms.add(term(kind, describe.apply(file))));
    if (files.size() > FILES_SHOWN) {
      terms.add(term("left out", Plural.of(files.size() - FILES_SHOWN, "more " + kind)));
    }
    return terms;
  }

  private static Html term(String term, String value) {
    return Html.of("<dt>%s</dt><dd>%s</dd>", term, ReportRow.shortened(value, LONGEST_SETTING));
  }

  private static Html cards(List<Html> cards) {
    return Html.of("<div class=\"cards\">%s</div>", cards);
  }

  private static Html section(String id, String title, Html note, Html content) {
    return Html.of(
        "<section><h2 id=\"%s\">%s</h2>\n<p class=\"note\">%s</p>\n%s</section>",
        id, title, note, content);
  }

  /** A browser hashes a script with Unix line ends, whatever a checkout made of them. */
  private static Html resource(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream(name), name)) {
      return new Html(new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n"));
    }
  }
}
