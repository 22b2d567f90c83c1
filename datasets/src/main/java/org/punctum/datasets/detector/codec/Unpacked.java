package org.punctum.datasets.detector.codec;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;

/**
 * Random access to the content of a compressed stream. Such a stream can only be decoded from its
 * start, and its checksum is at its end. So it is decoded whole when its values are first wanted:
 * into memory if it is small, and else into a {@link Spool}.
 */
public final class Unpacked {
  private static final int MAX_IN_MEMORY = 16 << 20;
  private static final int BUFFER = 64 << 10;

  /** A header, in the block that {@link ByteSource} fetches for it, is decoded by itself. */
  private static final int MAX_HEAD = 16 << 10;

  /** Decompresses. The stream that it returns fails at its end if the checksum is wrong. */
  public interface Decoder {
    InputStream open(InputStream stored) throws IOException;
  }

  private final ByteSource file;
  private final long start;
  private final long end;
  private final Decoder decoder;
  private ByteSource.@Nullable Fetcher content;

  /** Takes the range of the file that holds the stream. */
  public Unpacked(ByteSource file, long start, long length, Decoder decoder) {
    file.requireRange(start, length);
    this.file = file;
    this.start = start;
    this.end = start + length;
    this.decoder = decoder;
  }

  /** Returns whether gzip or bzip2 has compressed a whole file. */
  public static boolean isCompressed(ByteSource file) {
    return file.has(0, "\u001F\u008B\b") || (file.has(0, "BZh") && file.has(4, "1AY&SY"));
  }

  /** Decodes such a file, which does not state its size. */
  public static ByteSource whole(ByteSource file) throws IOException {
    Decoder decoder =
        file.has(0, "BZh")
            ? in -> new BZip2CompressorInputStream(in, true)
            : in -> new GZIPInputStream(in, BUFFER);
    Unpacked content = new Unpacked(file, 0, file.size(), decoder);
    try {
      byte[] first = content.upTo(MAX_IN_MEMORY + 1);
      return first.length <= MAX_IN_MEMORY
          ? content.inMemory(first)
          : content.spooled(content.limit());
    } catch (EOFException e) {
      throw FileFault.truncated("its compressed data stop early");
    }
  }

  /** Returns the first bytes of the content, which must have so many. */
  public byte[] head(int length) throws IOException {
    byte[] head = upTo(length);
    FileFault.check(head.length == length, "a compressed block is too short");
    return head;
  }

  /** Returns the content, whose size the file states. Nothing is decoded yet. */
  public ByteSource ofSize(long size) {
    FileFault.check(size >= 0 && size <= limit(), "a compressed block claims " + size + " bytes");
    return file.view(
        size,
        (position, into, length) -> {
          if (content == null && size > BUFFER && position == 0 && length <= MAX_HEAD) {
            System.arraycopy(head(length), 0, into, 0, length);
            return;
          }
          if (content == null) {
            ByteSource decoded = size <= MAX_IN_MEMORY ? inMemory(upTo(size + 1)) : spooled(size);
            FileFault.check(decoded.size() == size, "a compressed block has the wrong size");
            content = decoded::fetch;
          }
          content.fetch(position, into, length);
        });
  }

  private byte[] upTo(long length) throws IOException {
    try (InputStream in = open()) {
      return in.readNBytes((int) length);
    }
  }

  private ByteSource inMemory(byte[] bytes) {
    return file.view(
        bytes.length,
        (position, into, length) -> System.arraycopy(bytes, (int) position, into, 0, length));
  }

  private ByteSource spooled(long limit) throws IOException {
    long modified =
        file.files().status(file.path()).map(FileStatus::getModificationTime).orElse(0L);
    Spool.Key key = new Spool.Key(file.path(), modified, start, end, limit);
    return file.view(
        Spool.of(key).size(this::open),
        (position, into, length) ->
            Spool.of(key).read(this::open, position, ByteBuffer.wrap(into, 0, length)));
  }

  private long limit() {
    return (long) ByteSource.plausibleBytes(end - start);
  }

  private InputStream open() throws IOException {
    return decoder.open(new BufferedInputStream(new Stored(), BUFFER));
  }

  /** The compressed bytes. */
  private final class Stored extends InputStream {
    private long position = start;

    @Override
    public int read() {
      return position < end ? Byte.toUnsignedInt(file.read(position++, 1).get()) : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int count = Math.min(length, available());
      file.read(position, count).get(into, offset, count);
      position += count;
      return count == 0 && length > 0 ? -1 : count;
    }

    /** Gzip's reader goes by this to tell whether another member follows. */
    @Override
    public int available() {
      return (int) Math.min(BUFFER, end - position);
    }
  }
}
