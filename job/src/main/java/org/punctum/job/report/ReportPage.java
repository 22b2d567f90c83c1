package org.punctum.job.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.text.Plural;
import org.punctum.job.picture.Scale;

/** The HTML of a result's report. */
record ReportPage(
    String name,
    RunRecord run,
    List<Provenance.Input> inputs,
    QualitySummary statistics,
    Collection<SignalPreview> previews) {
  private static final int FILES_SHOWN = 10;

  Html render() throws IOException {
    return Page.of(
        "Punctum report",
        name,
        Html.of(
            """
            <a href="#signals">Signals</a> <a href="#spread">Noise and error</a>
            <a href="#previews">Previews</a> <a href="#run">Settings</a>"""),
        List.of(totals(), signals(), histograms(), pictures(), settings()),
        Page.resource("report.js"));
  }

  private Html totals() {
    List<Html> tiles = Page.statusTiles(statistics.total(), statistics::count);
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
    return Page.section(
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
    return Page.section(
        "spread",
        "Noise and error",
        Html.of(
            "Over the %s. The noise level is in the frames' units. The NMSE is the expected squared"
                + " error over the signal's energy: 0.0001 is 1 %% rms.",
            Plural.of(statistics.solved(), "reconstructed signal")),
        Page.cards(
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
    return Page.section(
        "previews",
        "Previews",
        Html.of(
            "%s They are averaged down to at most %d pixels a side. The brightest 0.5 %% of each"
                + " amplitude lie past its colour bar, and hatching marks where there is no value.",
            selection, SignalPreview.SIDE),
        Page.cards(previews.stream().map(SignalPreview::render).toList()));
  }

  private Html settings() {
    List<Html> terms = new ArrayList<>();
    run.settings().forEach((option, value) -> terms.add(Page.term(option, value)));
    terms.addAll(firstOf("input file", inputs, Provenance.Input::path));
    terms.addAll(
        firstOf("skipped file", run.skipped(), skip -> skip.file().path() + ": " + skip.reason()));
    terms.addAll(firstOf("kept signal", run.kept(), one -> one.signalId() + ": " + one.reason()));
    return Page.section(
        "run",
        "Settings",
        Html.of(
            "Run %s of Punctum %s, committed %s.",
            run.run(), run.productVersion(), run.committed().replaceFirst("\\.\\d+", "")),
        Html.of("<dl class=\"settings card\">%s</dl>", terms));
  }

  private static <T> List<Html> firstOf(String kind, List<T> files, Function<T, String> describe) {
    List<Html> terms = new ArrayList<>();
    files.stream()
        .limit(FILES_SHOWN)
        .forEach(file -> terms.add(Page.term(kind, describe.apply(file))));
    if (files.size() > FILES_SHOWN) {
      terms.add(Page.term("left out", Plural.of(files.size() - FILES_SHOWN, "more " + kind)));
    }
    return terms;
  }
}
