package org.punctum.datasets.store;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/** Writes a single file so that it appears whole or not at all, with no checksum file beside it. */
public final class WholeFile {
  private WholeFile() {}

  /** What goes into a file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Makes the folders above the file, and replaces a file of that name once the new is complete.
   */
  public static void write(Configuration conf, Path file, Content content) {
    try {
      Storage storage = Storage.of(conf, file);
      if (storage.exists(file) && !storage.isFile(file)) {
        throw new PunctumException(PathNames.show(file) + " is a folder. Move it away.");
      }
      publish(storage, file, content);
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /**
   * Moves a complete file over any file of the new name. Returns false if there is none to move.
   */
  public static boolean move(Configuration conf, Path from, Path file) {
    try {
      Storage storage = Storage.of(conf, file);
      if (!storage.isFile(from) || (storage.exists(file) && !storage.isFile(file))) {
        return false;
      }
      storage.makeFolder(file.getParent());
      storage.replace(from, file);
      return true;
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  private static PunctumException unwritable(Path file, IOException cause) {
    return new PunctumException(
        "Cannot write %s: %s. Check the path, its permissions and the free space."
            .formatted(PathNames.show(file), cause.getMessage()),
        cause);
  }

  private static void publish(Storage storage, Path file, Content content) throws IOException {
    Path draft = new Path(file.getParent(), ".punctum-" + UUID.randomUUID() + ".tmp");
    try {
      try (OutputStream out = new BufferedOutputStream(storage.create(draft))) {
        content.writeTo(out);
      }
      storage.replace(draft, file);
    } finally {
      storage.delete(draft);
    }
  }
}
