package org.punctum.testkit;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** The reference cases and public files, which lie beside the checkout and not in it. */
public final class SharedFiles {
  private SharedFiles() {}

  /** Returns the root of the checkout. */
  public static Path checkout() {
    return Path.of(System.getProperty("punctum.root", "..")).toAbsolutePath().normalize();
  }

  /** Returns a path under {@code ../shared}, or skips the test where that folder is absent. */
  public static Path path(String relative) {
    Path shared = checkout().resolveSibling("shared");
    if (!Files.isDirectory(shared)) {
      skipUnlessRequired("the reference files in " + shared);
    }
    return shared.resolve(relative);
  }

  /** Skips the test for want of {@code what}, or fails it under {@code .ci/run}. */
  public static void skipUnlessRequired(String what) {
    if (System.getenv("PUNCTUM_REQUIRE_ALL") != null) {
      fail("this run requires " + what);
    }
    abort("skipped: needs " + what);
  }
}
