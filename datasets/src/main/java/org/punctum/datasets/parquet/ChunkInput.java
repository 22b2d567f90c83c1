package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The stored bytes of a column chunk, one page at a time, checked against the page's CRC. */
final class ChunkInput extends ByteStream {
  private final FileBytes file;
  private final long chunkEnd;
  private long bufferStart;
  private int buffered;
  private long end;
  private @Nullable CRC32 crc;
  private int expectedCrc;
  private long checkedTo;

  ChunkInput(FileBytes file, long start, long length) {
    super(file.bufferFor(length).limit(0));
    this.file = file;
    this.bufferStart = start;
    this.chunkEnd = start + length;
    this.end = chunkEnd;
  }

  long position() {
    return bufferStart + window.position();
  }

  /** Leaves the current page for a header at the given position of the file. */
  void toHeader(long position) {
    FormatFault.check(position < chunkEnd, "it has fewer values than the footer says");
    crc = null;
    end = chunkEnd;
    moveTo(position);
  }

  /** Ends this stream after so many bytes, and returns that position. */
  long enterPage(int length, @Nullable Integer checksum) {
    FormatFault.check(length >= 0 && length <= chunkEnd - position(), "a page is too long");
    end = position() + length;
    if (checksum != null) {
      crc = new CRC32();
      expectedCrc = checksum;
      checkedTo = position();
    }
    expose();
    return end;
  }

  /** Reads the rest of the page if its checksum is still to be verified. */
  void verifyPage() {
    while (crc != null) {
      window.position(window.limit());
      fill();
    }
  }

  void moveTo(long position) {
    if (position >= bufferStart && position <= bufferStart + buffered) {
      window.limit(buffered).position((int) (position - bufferStart));
    } else {
      bufferStart = position;
      buffered = 0;
      window.limit(0);
    }
    expose();
  }

  @Override
  boolean fill() {
    if (bufferStart + buffered >= end) {
      return false;
    }
    // Headers and the levels behind them are often all that is wanted of a page.
    int wanted = buffered == 0 ? file.probeBytes() : window.capacity();
    bufferStart = position();
    window.compact();
    window.limit((int) Math.min(Math.min(wanted, window.capacity()), chunkEnd - bufferStart));
    FormatFault.check(window.hasRemaining(), "a value is too long");
    file.read(bufferStart + window.position(), window);
    buffered = window.flip().limit();
    expose();
    return true;
  }

  @Override
  void skip(long bytes) {
    FormatFault.check(bytes <= end - position(), "the data ends early");
    if (crc == null) {
      moveTo(position() + bytes);
    } else {
      super.skip(bytes);
    }
  }

  @Override
  void close() {
    ByteBuffer lent = window;
    window = Buffers.allocate(0);
    Buffers.giveBack(lent);
  }

  private void expose() {
    window.limit((int) Math.min(buffered, end - bufferStart));
    long exposedTo = bufferStart + window.limit();
    if (crc == null || exposedTo < checkedTo || bufferStart > checkedTo) {
      return;
    }
    crc.update(window.slice((int) (checkedTo - bufferStart), (int) (exposedTo - checkedTo)));
    checkedTo = exposedTo;
    if (checkedTo == end) {
      int actual = (int) crc.getValue();
      crc = null;
      FormatFault.check(actual == expectedCrc, "a page does not match its checksum");
    }
  }
}
