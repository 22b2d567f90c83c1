package org.punctum.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.store.WholeFile;

/** Makes the report in a result say that it no longer describes it. */
public final class StaleReport {
  private static final String TITLE = "<title>Punctum report: ";
  private static final String MAIN = "<main>";
  private static final String WARNING =
      "<p class=\"rejected\"><strong>This report is out of date.</strong> A later run has changed"
          + " the result. Run <code>punctum report</code> again.</p>";

  private StaleReport() {}

  /** Puts the warning at the top of the report, if there is one. */
  public static void mark(Configuration conf, Path result) {
    Path file = new Path(result, Report.FILE_NAME);
    String page = WholeFile.read(conf, file).map(bytes -> new String(bytes, UTF_8)).orElse("");
    if (page.contains(TITLE) && !page.contains(WARNING)) {
      byte[] marked = page.replaceFirst(MAIN, MAIN + WARNING).getBytes(UTF_8);
      WholeFile.write(conf, file, out -> out.write(marked));
    }
  }
}
