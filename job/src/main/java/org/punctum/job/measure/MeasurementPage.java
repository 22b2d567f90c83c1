package org.punctum.job.measure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.punctum.core.contract.Version;
import org.punctum.core.solve.Status;
import org.punctum.datasets.text.Plural;
import org.punctum.job.picture.Scale;
import org.punctum.job.report.Html;
import org.punctum.job.report.Page;

/** The report of a measurement: its maps, and each figure's trend over the signals. */
record MeasurementPage(
    String name, Series series, Map<String, String> settings, List<String> notes, Html average) {
  static Html averageCard(Repeats repeats, byte[] picture) {
    Map<String, String> figures = new LinkedHashMap<>();
    repeats.ofMeanMap().forEach((name, value) -> figures.put(name, Scale.label(value)));
    return card("Average", Html.NONE, picture, figures);
  }

  Html render() throws IOException {
    return Page.of(
        "Punctum measurement",
        name,
        Html.of(
            """
            <a href="#doubts">Doubts</a> <a href="#trends">Trends</a> <a href="#maps">Maps</a>
            <a href="#run">Settings</a>"""),
        List.of(
            totals(),
            doubts(),
            trends(),
            maps(),
            Page.section(
                "run", "Settings", Html.of("Punctum %s", Version.current()), terms(settings))),
        Html.NONE);
  }

  private Html totals() {
    return Html.of(
        "<dl class=\"totals\">%s</dl>%s",
        Page.statusTiles(series.signals(), series::count),
        notes.stream().map(note -> Html.of("<p class=\"note\">%s</p>", note)).toList());
  }

  private Html maps() {
    List<Html> cards = new ArrayList<>(List.of(average));
    for (FigureRow row : series.shown) {
      cards.add(card(row.id(), remark(row), row.picture(), series.describe(row)));
    }
    long leftOut = series.measured() - series.shown.size();
    return Page.section(
        "maps",
        "Maps",
        Html.of(
            "%s Grey is outside the pupil. ± is one standard deviation from the pixels' noise alone.",
            leftOut == 0
                ? "Every measured signal."
                : "The first signals. Left out: " + Plural.of(leftOut, "signal") + "."),
        Html.of("<div class=\"stack\">%s</div>", cards));
  }

  private Html trends() {
    boolean several = series.measured() > 1;
    return Page.section(
        "trends",
        "Trends",
        several
            ? Html.of(
                "In the order of the ids, with thin bars for the uncertainty. In a long series, a mark spans the values of neighbouring signals. <span class=\"degraded\">Maps whose unwrapping is in doubt</span> are left out of the mean and the scatter.")
            : Html.of("A trend needs more than one signal."),
        several ? Page.cards(series.plots()) : Html.NONE);
  }

  private Html doubts() {
    long count = series.signals() - series.count(Status.OK);
    return Page.section(
        "doubts",
        "Doubts",
        count == 0
            ? Html.of("None.")
            : Html.of(
                "%s of %s. <code>figures.csv</code> has them all.",
                series.remarks.size(), Plural.of(count, "signal")),
        Html.of(
            "%s",
            series.remarks.stream()
                .map(row -> Html.of("<h3><bdi>%s</bdi></h3>%s", row.id(), remark(row)))
                .toList()));
  }

  private static Html remark(FigureRow row) {
    return Html.of("<p><b class=\"%1$s\">%1$s</b> %2$s</p>", row.status().label(), row.reason());
  }

  private static Html card(String title, Html remark, byte[] picture, Map<String, String> figures) {
    return Html.of(
        """
        <article class="card"><h3><bdi>%s</bdi></h3>%s
        <img class="picture" alt="maps of %1$s" src="%s">
        <details><summary>Figures</summary>%s</details></article>""",
        title, remark, Page.address(picture), terms(figures));
  }

  private static Html terms(Map<String, String> values) {
    return Html.of(
        "<dl class=\"settings card\">%s</dl>",
        values.entrySet().stream().map(one -> Page.term(one.getKey(), one.getValue())).toList());
  }
}
