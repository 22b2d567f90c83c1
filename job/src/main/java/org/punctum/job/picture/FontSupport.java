package org.punctum.job.picture;

import java.awt.Font;
import java.awt.font.FontRenderContext;

/** Whether this machine can draw text. Minimal containers often have no font, or no FreeType. */
public final class FontSupport {
  /** What to tell a user whose machine cannot draw text. */
  public static final String REMEDY =
      "Java finds no fonts on this machine; install some (on Debian or Ubuntu: apt-get install"
          + " fontconfig libharfbuzz0b fonts-dejavu-core)";

  private static final boolean AVAILABLE = probe();

  private FontSupport() {}

  public static boolean available() {
    return AVAILABLE;
  }

  static Font plain(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  static Font bold(int size) {
    return new Font(Font.SANS_SERIF, Font.BOLD, size);
  }

  private static boolean probe() {
    try {
      return plain(12).getStringBounds("x", new FontRenderContext(null, true, true)).getWidth() > 0;
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      // The JDK has no query for this, and throws any of the three depending on what is missing.
      return false;
    }
  }
}
