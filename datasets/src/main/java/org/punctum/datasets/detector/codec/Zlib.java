package org.punctum.datasets.detector.codec;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;

/**
 * Inflates one zlib or gzip block: with libdeflate where its native library loads, else with the
 * JDK.
 */
final class Zlib {
  private static final boolean HAS_LIBDEFLATE = loadLibdeflate();

  private Zlib() {}

  /** Returns how many bytes the block holds. */
  static int inflate(byte[] in, int from, int length, byte[] out, int to, int room)
      throws DataFormatException {
    if (HAS_LIBDEFLATE) {
      try (LibdeflateDecompressor libdeflate = new LibdeflateDecompressor()) {
        return libdeflate.zlibDecompressEx(in, from, length, out, to, room).outputBytesProduced();
      } catch (LibdeflateException e) {
        // The JDK says what is wrong with the block, and has the last word.
      }
    }
    return inflateWithJdk(in, from, length, out, to, room);
  }

  /** Inflates a gzip block. Its checksum is verified if there is room to spare. */
  static int gunzip(byte[] in, int from, int length, byte[] out, int to, int room)
      throws IOException {
    if (HAS_LIBDEFLATE) {
      try (LibdeflateDecompressor libdeflate = new LibdeflateDecompressor()) {
        return libdeflate.gzipDecompressEx(in, from, length, out, to, room).outputBytesProduced();
      } catch (LibdeflateException e) {
        // The JDK says what is wrong with the block, and has the last word.
      }
    }
    try (InputStream stream = new GZIPInputStream(new ByteArrayInputStream(in, from, length))) {
      return stream.readNBytes(out, to, room);
    }
  }

  static int inflateWithJdk(byte[] in, int from, int length, byte[] out, int to, int room)
      throws DataFormatException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(in, from, length);
      int size = inflater.inflate(out, to, room);
      if (!inflater.finished() && inflater.inflate(new byte[1]) > 0) {
        throw new DataFormatException("the block is too long");
      }
      if (!inflater.finished()) {
        throw new DataFormatException("the block is cut short");
      }
      return size;
    } finally {
      inflater.end();
    }
  }

  private static boolean loadLibdeflate() {
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }
}
