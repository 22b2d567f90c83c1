package org.punctum.job.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.punctum.job.engine.Progress;

/** A bar that redraws itself on a terminal, and occasional lines for a log. */
final class ProgressDisplays {
  private ProgressDisplays() {}

  /** The launcher says whether standard error is a terminal, since Java cannot tell. */
  static Progress.Display forStream(PrintWriter err) {
    return Boolean.getBoolean("punctum.tty") ? new Bar(err) : new Lines(err, System::nanoTime);
  }

  record Bar(PrintWriter err) implements Progress.Display {
    private static final int WIDTH = 30;
    private static final String ERASE_LINE = "\r\033[K";

    @Override
    public void show(String label, int done, int total) {
      int filled = (int) ((long) WIDTH * done / total);
      String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
      err.print(ERASE_LINE + label + " [" + bar + "] " + 100L * done / total + "%");
      err.flush();
    }

    @Override
    public void clear() {
      err.print(ERASE_LINE);
      err.flush();
    }
  }

  static final class Lines implements Progress.Display {
    private static final long PAUSE = Duration.ofSeconds(10).toNanos();

    private final PrintWriter err;
    private final LongSupplier nanoTime;
    private long lastLine;

    Lines(PrintWriter err, LongSupplier nanoTime) {
      this.err = err;
      this.nanoTime = nanoTime;
      lastLine = nanoTime.getAsLong();
    }

    @Override
    public void show(String label, int done, int total) {
      long now = nanoTime.getAsLong();
      if (now - lastLine >= PAUSE) {
        lastLine = now;
        err.println(label + ": " + done + " of " + total + " tasks done");
      }
    }
  }
}
