package org.punctum.integration;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.punctum.testkit.SharedFiles;

/** Working folders under {@code target}, where the logs of a failed test can still be read. */
final class Scratch {
  private Scratch() {}

  static Path folder(String name) throws IOException {
    Path all =
        Files.createDirectories(SharedFiles.checkout().resolve("integration/target/scratch"));
    return Files.createTempDirectory(all, name + "-");
  }
}
