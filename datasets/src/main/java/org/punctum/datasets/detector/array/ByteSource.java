package org.punctum.datasets.detector.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/** Random access to one file. It checks every range against the file's size before allocating. */
public final class ByteSource {
  private static final int BLOCK = 16 << 10;

  /** The JDK copies each read through a native buffer of its size, which it then keeps. */
  private static final int MAX_READ = 1 << 20;

  /** More than any real compression achieves on a whole file. */
  private static final double MAX_EXPANSION = 50_000;

  private static final double ALWAYS_PLAUSIBLE_BYTES = 1 << 28;

  /** Work on a file that may find it unreadable. */
  public interface Reading<T> {
    T run() throws IOException;
  }

  /** Fills the start of an array with the bytes from a position on. */
  public interface Fetcher {
    void fetch(long position, byte[] into, int length) throws IOException;
  }

  private final OpenFiles files;
  private final Path path;
  private final long size;
  private final @Nullable Fetcher view;

  ByteSource(OpenFiles files, Path path, long size) {
    this(files, path, size, null);
  }

  private ByteSource(OpenFiles files, Path path, long size, @Nullable Fetcher view) {
    this.view = view;
    this.files = files;
    this.path = path;
    this.size = size;
  }

  public OpenFiles files() {
    return files;
  }

  public Path path() {
    return path;
  }

  public String name() {
    return PathNames.show(path);
  }

  public long size() {
    return size;
  }

  /** Returns other bytes under this file's name, such as those of a member of an archive. */
  public ByteSource view(long viewSize, Fetcher fetcher) {
    return new ByteSource(files, path, viewSize, fetcher);
  }

  /** Returns a range as a file of its own. */
  public ByteSource slice(long start, long length) {
    requireRange(start, length);
    return view(length, (position, into, count) -> fetch(start + position, into, count));
  }

  /**
   * Runs a parser, and turns whatever the file's bytes make it throw into a message that names the
   * file. Parsers leave bounds checks to the JVM, so those exceptions mean damage.
   */
  public <T> T guard(Reading<T> reading) {
    try {
      return reading.run();
    } catch (FileFault e) {
      throw failure(e);
    } catch (IndexOutOfBoundsException
        | BufferUnderflowException
        | ArithmeticException
        | NegativeArraySizeException
        | IllegalArgumentException e) {
      throw failure(FileFault.damaged("a size or address in it is impossible").causedBy(e));
    } catch (IOException e) {
      throw failure(
          FileFault.damaged("its data do not decode (" + e.getMessage() + ")").causedBy(e));
    }
  }

  /** Returns the error that names this file and its fault. */
  public PunctumException failure(FileFault fault) {
    return new PunctumException(name() + " " + fault.getMessage(), fault);
  }

  /** Returns a little-endian copy of a small range, such as a header. */
  public ByteBuffer read(long position, long length) {
    requireRange(position, length);
    byte[] bytes = new byte[Bytes.requireRoom(length)];
    copy(position, bytes, bytes.length);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Replaces the content of {@code into} with a range. */
  public void read(long position, long length, Bytes into) {
    requireRange(position, length);
    copy(position, into.resize(length), into.length());
  }

  /** Returns whether the file holds these ISO 8859-1 characters at {@code position}. */
  public boolean has(long position, String signature) {
    return position >= 0
        && position <= size - signature.length()
        && Arrays.equals(
            read(position, signature.length()).array(), signature.getBytes(ISO_8859_1));
  }

  public void requireRange(long position, long length) {
    FileFault.check(position >= 0 && length >= 0, "it points before its own start");
    if (length > size - position) {
      throw FileFault.truncated(
          "it has %s bytes, and its header calls for %s"
              .formatted(size, Long.toUnsignedString(position + length)));
    }
  }

  /** Returns the most that so many stored bytes may decode to. */
  public static double plausibleBytes(long storedBytes) {
    return Math.min(0x1p62, ALWAYS_PLAUSIBLE_BYTES + MAX_EXPANSION * storedBytes);
  }

  /** Refuses an array that so few stored bytes cannot hold, however well they are compressed. */
  public static void requirePlausible(long[] shape, SampleType type, long storedBytes) {
    double claimed = type.bytes();
    for (long side : shape) {
      FileFault.check(side >= 0, "an array has a negative size");
      claimed *= Math.max(1, side);
    }
    if (claimed > plausibleBytes(storedBytes)) {
      throw FileFault.corrupt(
          "claims an array of %s, which its %s bytes cannot hold. The header is damaged, or the"
                  .formatted(Box.show(shape), storedBytes)
              + " frames were never written.");
    }
  }

  private void copy(long position, byte[] into, int length) {
    if (length > BLOCK) {
      fetch(position, into, length);
      return;
    }
    for (int done = 0; done < length; ) {
      long start = (position + done) / BLOCK * BLOCK;
      Bytes block =
          files.metadata.get(
              this,
              start,
              bytes -> {
                fetch(start, bytes.resize(Math.min(BLOCK, size - start)), bytes.length());
                return true;
              });
      int from = (int) (position + done - start);
      int count = Math.min(length - done, BLOCK - from);
      System.arraycopy(Objects.requireNonNull(block).array(), from, into, done, count);
      done += count;
    }
  }

  /** Fills the start of an array with a range that lies in the file, bypassing the cache. */
  public void fetch(long position, byte[] into, int length) {
    if (view != null) {
      guard(
          () -> {
            view.fetch(position, into, length);
            return true;
          });
      return;
    }
    try {
      for (long done = 0; done < length; done += MAX_READ) {
        int count = (int) Math.min(MAX_READ, length - done);
        files.stream(path).readFully(position + done, into, (int) done, count);
      }
    } catch (IOException e) {
      throw new PunctumException("Cannot read " + name() + ": " + e.getMessage(), e);
    }
  }
}
