package org.punctum.datasets.text;

import java.io.Writer;
import java.util.function.Consumer;

/** Hands over what is written to it one line at a time, without the line's end. */
public final class LineWriter extends Writer {
  private final Consumer<String> lines;
  private final StringBuilder line = new StringBuilder();

  public LineWriter(Consumer<String> lines) {
    this.lines = lines;
  }

  @Override
  public synchronized void write(char[] text, int from, int count) {
    for (int at = from; at < from + count; at++) {
      if (text[at] == '\n') {
        endLine();
      } else if (text[at] != '\r') {
        line.append(text[at]);
      }
    }
  }

  @Override
  public void flush() {}

  @Override
  public synchronized void close() {
    if (!line.isEmpty()) {
      endLine();
    }
  }

  private void endLine() {
    String whole = line.toString();
    line.setLength(0);
    lines.accept(whole);
  }
}
