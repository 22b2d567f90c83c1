package org.punctum.job.engine;

import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;

/** Turns what users type into Hadoop paths. */
public final class Locations {
  private static final Pattern WITH_SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  private Locations() {}

  /** Returns the qualified path. One without a scheme lies on Hadoop's default file system. */
  public static Path parse(String text, Configuration hadoop) {
    if (text.isBlank()) {
      throw new UsageException("A path is empty. Give a file or folder.");
    }
    try {
      // Hadoop would take a colon in a relative name for the end of a scheme.
      boolean anchored = text.startsWith("/") || WITH_SCHEME.matcher(text).matches();
      Path path = anchored ? new Path(text) : inWorkingFolder(text, hadoop);
      return path.getFileSystem(hadoop).makeQualified(path);
    } catch (IOException | RuntimeException e) {
      throw new PunctumException(
          "Cannot reach "
              + text
              + ": "
              + e.getMessage()
              + ". Check the address, and that the file system's connector is on the class path.",
          e);
    }
  }

  private static Path inWorkingFolder(String relative, Configuration hadoop) throws IOException {
    if (relative.startsWith("~/")) {
      return new Path(System.getProperty("user.home") + relative.substring(1));
    }
    return new Path(FileSystem.get(hadoop).getWorkingDirectory() + "/" + relative);
  }
}
