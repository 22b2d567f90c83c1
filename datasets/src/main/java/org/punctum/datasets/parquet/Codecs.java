package org.punctum.datasets.parquet;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** Decompresses pages. All but LZ4 stream, whatever the size of the page. */
final class Codecs {
  private static final int PIECE = 128 << 10;
  private static final int LZ4_BEST_RATIO = 255;

  private Codecs() {}

  static boolean supports(CompressionCodec codec) {
    return codec != CompressionCodec.LZO;
  }

  /** Returns the {@code size} bytes that the next {@code stored} bytes of the input expand to. */
  static ByteStream open(CompressionCodec codec, ChunkInput input, int stored, int size)
      throws IOException {
    FormatFault.check(size >= 0 && stored >= 0, "a page has the wrong size");
    if (size == 0) {
      return ByteStream.of(new byte[0]);
    }
    return switch (codec) {
      case SNAPPY -> new SnappyStream(input, size);
      case GZIP -> new Inflating(new GZIPInputStream(input.asInputStream(), 16 << 10), size);
      case ZSTD -> new Inflating(Zstd.open(input.asInputStream()), size);
      case BROTLI -> new Inflating(Brotli.open(input.asInputStream()), size);
      case LZ4, LZ4_RAW -> ByteStream.of(lz4(codec, input.readBytes(stored), size));
      default -> {
        FormatFault.check(stored == size, "a page has the wrong size");
        yield input;
      }
    };
  }

  private static byte[] lz4(CompressionCodec codec, byte[] stored, int size) {
    FormatFault.check(size / LZ4_BEST_RATIO <= stored.length, "a page has the wrong size");
    LZ4SafeDecompressor lz4 = LZ4Factory.safeInstance().safeDecompressor();
    byte[] page = new byte[size];
    int done = 0;
    if (codec == CompressionCodec.LZ4 && hasHadoopFraming(stored, size)) {
      ByteBuffer frames = ByteBuffer.wrap(stored);
      while (done < size) {
        for (int frameEnd = done + frames.getInt(); done < frameEnd; ) {
          int length = frames.getInt();
          done += lz4.decompress(stored, frames.position(), length, page, done, size - done);
          frames.position(frames.position() + length);
        }
      }
    } else {
      done = lz4.decompress(stored, page);
    }
    FormatFault.check(done == size, "a page has the wrong size");
    return page;
  }

  /** Under the name LZ4, parquet-java writes Hadoop's frames, and early Arrow wrote bare blocks. */
  private static boolean hasHadoopFraming(byte[] stored, int size) {
    ByteBuffer frame = ByteBuffer.wrap(stored);
    return stored.length >= 8
        && Integer.compareUnsigned(frame.getInt(), size) <= 0
        && Integer.compareUnsigned(frame.getInt(), frame.remaining()) <= 0;
  }

  /** A class of its own, so that the native library loads only when a table needs it. */
  private static final class Zstd {
    static InputStream open(InputStream stored) throws IOException {
      return new ZstdInputStreamNoFinalizer(stored, RecyclingBufferPool.INSTANCE);
    }
  }

  /** A class of its own, so that the library loads only when a table needs it. */
  private static final class Brotli {
    static InputStream open(InputStream stored) throws IOException {
      return new BrotliInputStream(stored);
    }
  }

  private static final class Inflating extends ByteStream {
    private final InputStream source;
    private final byte[] piece;
    private int left;

    Inflating(InputStream source, int size) {
      super(Buffers.allocate(0));
      this.piece = new byte[Math.min(size, PIECE)];
      this.window = Buffers.wrap(piece).limit(0);
      this.source = source;
      this.left = size;
    }

    @Override
    boolean fill() {
      window.compact();
      try {
        int wanted = Math.min(left, window.remaining());
        int count = source.readNBytes(piece, window.position(), wanted);
        window.position(window.position() + count).flip();
        left -= count;
        // Only on reaching its end does the codec verify its own checksum.
        FormatFault.check(left > 0 || source.read() < 0, "a page has the wrong size");
        return count > 0;
      } catch (IOException e) {
        throw new FormatFault("a page cannot be decompressed");
      }
    }

    @Override
    void close() {
      try {
        source.close();
      } catch (IOException e) {
        throw new FormatFault("a page cannot be decompressed");
      }
    }
  }
}
