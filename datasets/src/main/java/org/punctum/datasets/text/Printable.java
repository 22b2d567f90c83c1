package org.punctum.datasets.text;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.regex.Pattern;

/**
 * Keeps text from files and tables from steering a terminal. Control characters, and those that
 * reorder a line, are shown as JSON escapes them, so JSON that passes through keeps its meaning.
 */
public final class Printable {
  private static final String CONTROL = "\\p{Cc}\\u2028\\u2029\\u202a-\\u202e\\u2066-\\u2069";
  private static final Pattern IN_A_LINE = Pattern.compile("[" + CONTROL + "]");
  private static final Pattern IN_TEXT =
      Pattern.compile("[" + CONTROL + "&&[^\\t" + System.lineSeparator() + "]]");

  private Printable() {}

  /** Escapes a name, line ends included, so that it cannot pose as a line of its own. */
  public static String line(String name) {
    return escape(IN_A_LINE, name);
  }

  /** Returns a writer that escapes all but tabs and line ends. */
  public static Writer writer(Writer terminal) {
    return new EscapingWriter(terminal);
  }

  private static final class EscapingWriter extends FilterWriter {
    EscapingWriter(Writer terminal) {
      super(terminal);
    }

    @Override
    public void write(String text, int from, int length) throws IOException {
      out.write(escape(IN_TEXT, text.substring(from, from + length)));
    }

    @Override
    public void write(char[] text, int from, int length) throws IOException {
      write(new String(text, from, length));
    }

    @Override
    public void write(int character) throws IOException {
      write(String.valueOf((char) character));
    }
  }

  private static String escape(Pattern controls, String text) {
    return controls
        .matcher(text)
        .replaceAll(control -> "\\\\u%04x".formatted((int) control.group().charAt(0)));
  }
}
