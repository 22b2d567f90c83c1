package org.punctum.job.report;

import java.util.List;
import java.util.Locale;
import org.punctum.core.solve.Status;
import org.punctum.job.picture.Scale;

/** The table of signals. The page's script sorts it by each cell's {@code data-value}, or text. */
final class SignalTable {
  private SignalTable() {}

  static Html render(List<ReportRow> rows) {
    return Html.of(
        """
        <div class="filters" hidden>
        <label>Id or reason <input id="search" type="search"></label>
        <label>Status <select id="status"><option value="">any</option>
        <option>rejected</option><option>degraded</option><option>ok</option></select></label>
        <span id="shown" class="note" role="status"></span></div>
        <div class="scroll" tabindex="0" role="region" aria-labelledby="signals"><table id="table">
        <thead><tr>%s</tr></thead>
        <tbody>%s</tbody></table></div>""",
        List.of(
            header("Signal", "text"),
            header("Status", "text"),
            header("Predicted NMSE", "number"),
            header("Noise level", "number"),
            header("Anchor", "number"),
            header("Lost pixels", "number"),
            header("Reason", "reason")),
        rows.stream().map(SignalTable::line).toList());
  }

  private static Html header(String name, String style) {
    return Html.of("<th scope=\"col\" class=\"%s\"><button>%s</button></th>", style, name);
  }

  private static Html line(ReportRow row) {
    return Html.of(
        """
        <tr data-status="%1$s"><th scope="row"><bdi>%2$s</bdi></th>\
        <td class="%1$s" data-value="%3$d">%1$s</td>%4$s%5$s%6$s%7$s<td class="reason">%8$s</td></tr>""",
        row.status().label(),
        row.shownId(),
        row.status().compareTo(Status.OK),
        figure(row.predictedNmse()),
        figure(row.noiseLevel()),
        figure(row.anchorAmplitude()),
        cell(row.lostPixels(), String.format(Locale.ROOT, "%,.0f", row.lostPixels())),
        row.remarks());
  }

  private static Html figure(double value) {
    return cell(value, Scale.label(value));
  }

  private static Html cell(double value, String text) {
    return Double.isNaN(value)
        ? Html.of("<td class=\"number\" data-value=\"\">–</td>")
        : Html.of("<td class=\"number\" data-value=\"%s\">%s</td>", value, text);
  }
}
