package org.punctum.datasets.store;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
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
    write(conf, file, content, false);
  }

  /**
   * Writes as one of several attempts at a task, which all write the same. None of them deletes, so
   * one that is killed cannot take another's file with it. Before they start, the driver deletes
   * the old file if it {@link #mustMakeWay}.
   */
  public static void writeInTask(Configuration conf, Path file, Content content) {
    write(conf, file, content, true);
  }

  /** Moves a complete file by the rules of {@link #writeInTask}. Returns false if there is none. */
  public static boolean moveInTask(Configuration conf, Path from, Path file) {
    try {
      Storage storage = Storage.of(conf, file);
      if (!storage.isFile(from) || (storage.exists(file) && !storage.isFile(file))) {
        return false;
      }
      storage.makeFolder(file.getParent());
      storage.moveUnlessDone(from, file);
      return true;
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** Tells whether files in a folder must be deleted before tasks can write them again. */
  public static boolean mustMakeWay(Configuration conf, Path folder) {
    try {
      return !Storage.of(conf, folder).renameReplaces();
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  /** Returns the bytes of a small file, if there is one. */
  public static Optional<byte[]> read(Configuration conf, Path file) {
    try {
      Storage storage = Storage.of(conf, file);
      return storage.isFile(file) ? Optional.of(storage.read(file)) : Optional.empty();
    } catch (IOException e) {
      throw Snapshot.unreadable(file, e);
    }
  }

  /** Deletes a file if there is one, and never a folder. */
  public static void delete(Configuration conf, Path file) {
    try {
      Storage storage = Storage.of(conf, file);
      if (storage.isFile(file)) {
        storage.delete(file);
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  private static void write(Configuration conf, Path file, Content content, boolean inTask) {
    try {
      Storage storage = Storage.of(conf, file);
      if (storage.exists(file) && !storage.isFile(file)) {
        throw new PunctumException(PathNames.show(file) + " is a folder. Move it away.");
      }
      publish(storage, file, content, inTask);
    } catch (IOException e) {
      throw unwritable(file, e);
    } catch (FSError e) {
      throw unwritable(file, Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static PunctumException unwritable(Path file, Throwable cause) {
    return new PunctumException(
        "Cannot write %s: %s. Check the path, its permissions and the free space."
            .formatted(PathNames.show(file), cause.getMessage()),
        cause);
  }

  private static void publish(Storage storage, Path file, Content content, boolean inTask)
      throws IOException {
    Path draft = new Path(file.getParent(), ".punctum-" + UUID.randomUUID() + ".tmp");
    try {
      try (OutputStream out = new BufferedOutputStream(storage.create(draft))) {
        content.writeTo(out);
      }
      if (inTask) {
        storage.moveUnlessDone(draft, file);
      } else {
        storage.replace(draft, file);
      }
    } finally {
      storage.delete(draft);
    }
  }
}
