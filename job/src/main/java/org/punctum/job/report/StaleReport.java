package org.punctum.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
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
    String page = read(conf, file);
    if (page.contains(TITLE) && !page.contains(WARNING)) {
      byte[] marked = page.replaceFirst(MAIN, MAIN + WARNING).getBytes(UTF_8);
      WholeFile.write(conf, file, out -> out.write(marked));
    }
  }

  private static String read(Configuration conf, Path file) {
    try {
      FileSystem any = file.getFileSystem(conf);
      try (InputStream in =
          (any instanceof LocalFileSystem disk ? disk.getRaw() : any).open(file)) {
        return new String(in.readAllBytes(), UTF_8);
      }
    } catch (IOException absent) {
      return "";
    }
  }
}
