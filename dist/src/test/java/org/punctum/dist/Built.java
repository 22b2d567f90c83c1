package org.punctum.dist;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;
import org.punctum.testkit.SharedFiles;

/** What this build has made, and the other Java that it is tried with. */
final class Built {
  static final String VERSION = System.getProperty("punctum.version");
  static final Path ROOT = SharedFiles.checkout();
  static final String ARCHIVE = "dist/target/punctum-" + VERSION + ".tar.gz";

  private Built() {}

  /** Returns the newest installed JDK, which should be 25 or later. */
  static Path newestJdk() {
    File[] installed = new File("/usr/lib/jvm").listFiles();
    Optional<File> newest =
        Arrays.stream(installed == null ? new File[0] : installed)
            .filter(home -> new File(home, "bin/javac").canExecute())
            .max(Comparator.comparingInt(Built::feature));
    if (newest.isEmpty() || feature(newest.get()) < 25) {
      SharedFiles.skipUnlessRequired("a JDK 25 or later under /usr/lib/jvm");
    }
    return newest.orElseThrow().toPath();
  }

  /** Distributions name the folder after the version: java-25-openjdk, temurin-25-jdk. */
  private static int feature(File home) {
    return Pattern.compile("-(\\d+)")
        .matcher(home.getName())
        .results()
        .findFirst()
        .map(match -> Integer.parseInt(match.group(1)))
        .orElse(0);
  }
}
