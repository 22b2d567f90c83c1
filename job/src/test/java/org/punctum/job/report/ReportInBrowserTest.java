package org.punctum.job.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Status;
import org.punctum.job.cli.Commands;
import org.punctum.job.export.MadeResult;
import org.punctum.testkit.SharedFiles;

class ReportInBrowserTest {
  private static final String MARKUP = "\"'></script><img src=x onerror=document.title=1>&amp;%s";
  private static final String REASON = "<b>mask 3</b> is missing; it may still arrive";

  @TempDir static Path folder;
  @TempDir static Path profile;
  private static Browser browser;
  private static Path page;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(profile);
    Path result =
        MadeResult.write(
            folder.resolve("<s>night"), Precision.FLOAT, false, ReportInBrowserTest::fill);
    Commands.run("report", "--result", result).expect(0);
    page = result.resolve("report.html");
    browser.connect();
  }

  private static void fill(MadeResult made) {
    made.rejected("lost", REASON);
    add(made, MARKUP, Status.DEGRADED, 2e-5, new Shape(40, 30));
    add(made, "scan/10", Status.OK, 9e-3, new Shape(300, 400));
    add(made, "scan/9", Status.OK, 0.011, Shape.line(200));
    add(made, "scan/1", Status.OK, 3e-7, new Shape(2, 3));
  }

  private static void add(MadeResult made, String id, Status status, double nmse, Shape shape) {
    made.verdict(id, status, status == Status.OK ? null : "the anchor is too weak", nmse);
    ComplexSamples values = MadeResult.bowl(shape);
    values.set(1, 1e12, 0);
    made.pixels(id, shape, values);
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (browser != null) {
      browser.quit();
    }
  }

  @Test
  void idsReasonsAndSettingsStayText() throws Exception {
    browser.open(page, 1280);
    assertThat(browser.evaluate("document.body.innerText"))
        .contains(MARKUP, REASON, "<u>measured</u>", "<i>in");
    assertThat(browser.evaluate("document.querySelectorAll('[onerror], s, u, i, td b').length"))
        .isEqualTo("0");
    assertThat(browser.evaluate("document.title")).isEqualTo("Punctum report: <s>night");
  }

  @Test
  void theKeyboardSortsTheTableWhichStartsWorstFirst() throws Exception {
    browser.open(page, 1280);
    assertThat(ids()).containsExactly("lost", MARKUP, "scan/9", "scan/10", "scan/1");
    browser.press("th:nth-child(1) button", "\r");
    assertThat(ids()).containsExactly(MARKUP, "lost", "scan/1", "scan/9", "scan/10");
    browser.press("th:nth-child(3) button", "\r");
    assertThat(ids()).containsExactly("scan/1", MARKUP, "scan/10", "scan/9", "lost");
    browser.press("th:nth-child(3) button", "\r");
    assertThat(ids()).containsExactly("scan/9", "scan/10", MARKUP, "scan/1", "lost");
    assertThat(browser.evaluate("document.querySelector('[aria-sort=descending]').textContent"))
        .isEqualTo("Predicted NMSE");
  }

  @Test
  void theTableFiltersByIdReasonAndStatus() throws Exception {
    browser.open(page, 1280);
    browser.press("#search", "SCAN/1");
    assertThat(ids()).containsExactly("scan/10", "scan/1");
    assertThat(browser.evaluate("document.getElementById('shown').textContent"))
        .isEqualTo("2 of 5 rows");
    browser.open(page, 1280);
    browser.press("#search", " is ");
    assertThat(ids()).containsExactly("lost", MARKUP);
    browser.press("#status", "d");
    assertThat(ids()).containsExactly(MARKUP);
  }

  @Test
  void previewsLoadAndAHotPixelDoesNotSetTheirScale() throws Exception {
    browser.open(page, 1280);
    assertThat(browser.evaluate("[...document.querySelectorAll('.map')].map(i => i.naturalWidth)"))
        .isEqualTo("30,30,200,200,200,200,3,3");
    String tops = "[...document.querySelectorAll('.pair figure:first-child span:last-child')]";
    assertThat(browser.evaluate(tops + ".map(top => Math.round(top.textContent))"))
        .isEqualTo("2,2,2,2");
  }

  /** Leaves the screenshots in {@code job/target}, to be looked at. */
  @ParameterizedTest
  @ValueSource(ints = {1280, 360})
  void thePageFitsItsWindow(int width) throws Exception {
    browser.open(page, width);
    browser.screenshot(SharedFiles.checkout().resolve("job/target/report-" + width + ".png"));
    assertThat(Integer.parseInt(browser.evaluate("document.documentElement.scrollWidth")))
        .isLessThanOrEqualTo(width);
  }

  private static String[] ids() throws Exception {
    String shown = "[...document.querySelectorAll('tbody th')].filter(id => id.offsetParent)";
    return browser.evaluate(shown + ".map(id => id.textContent).join('|')").split("\\|");
  }
}
