package org.punctum.datasets.detector.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import com.ning.compress.lzf.util.ChunkDecoderFactory;
import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.DataFormatException;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.xerial.snappy.Snappy;

/**
 * The decompressors of one block. They come from libraries, except for LZW and BloscLZ, which no
 * Java library offers.
 */
public enum Codec {
  NONE,
  ZLIB,
  GZIP,
  LZ4,
  ZSTD,
  SNAPPY,
  LZF,
  BZIP2,
  XZ,
  PACKBITS,
  LZW,
  BLOSCLZ;

  /** Replaces the content of {@code out} with at most {@code room} bytes. */
  public void decode(Bytes in, Bytes out, long room) throws IOException {
    out.resize(decode(in.array(), 0, in.length(), out.resize(room), 0, out.length()));
  }

  /** Decodes a block that must come to exactly {@code size} bytes, and moves the input past it. */
  public void decodeExactly(ByteBuffer in, int length, byte[] out, int to, int size)
      throws IOException {
    Objects.checkFromIndexSize(in.position(), length, in.limit());
    Objects.checkFromIndexSize(to, size, out.length);
    int decoded = decode(in.array(), in.arrayOffset() + in.position(), length, out, to, size);
    FileFault.check(decoded == size, "a compressed block has the wrong size");
    in.position(in.position() + length);
  }

  private int decode(byte[] in, int from, int length, byte[] out, int to, int room)
      throws IOException {
    InputStream stream = new ByteArrayInputStream(in, from, length);
    try {
      return switch (this) {
        case NONE -> stream.readNBytes(out, to, room);
        case ZLIB -> Zlib.inflate(in, from, length, out, to, room);
        case GZIP -> Zlib.gunzip(in, from, length, out, to, room);
        case LZ4 ->
            Lz4Library.FACTORY.safeDecompressor().decompress(in, from, length, out, to, room);
        case ZSTD -> (int) Zstd.decompressByteArray(out, to, room, in, from, length);
        case SNAPPY -> unsnap(in, from, length, out, to, room);
        case LZF -> unlzf(Arrays.copyOfRange(in, from, from + length), out, to, room);
        case BZIP2 -> drain(new BZip2CompressorInputStream(stream), out, to, room);
        case XZ -> drain(new XZCompressorInputStream(stream), out, to, room);
        case PACKBITS -> drain(new DecoderStream(stream, new PackBitsDecoder()), out, to, room);
        case LZW -> Lzw.decode(ByteBuffer.wrap(in, from, length), out, to, room);
        case BLOSCLZ -> BloscLz.decode(ByteBuffer.wrap(in, from, length), out, to, room);
      };
    } catch (DataFormatException | LZ4Exception | ZstdException e) {
      throw new IOException(name().toLowerCase(Locale.ROOT) + ": " + e.getMessage(), e);
    }
  }

  private static int unsnap(byte[] in, int from, int length, byte[] out, int to, int room)
      throws IOException {
    // The native decoder trusts this size.
    Objects.checkFromIndexSize(0, Snappy.uncompressedLength(in, from, length), room);
    return Snappy.uncompress(in, from, length, out, to);
  }

  private static int unlzf(byte[] in, byte[] out, int to, int size) throws IOException {
    ChunkDecoderFactory.safeInstance().decodeChunk(in, 0, out, to, to + size);
    return size;
  }

  private static int drain(InputStream decoder, byte[] out, int to, int room) throws IOException {
    try (decoder) {
      return decoder.readNBytes(out, to, room);
    }
  }

  /** Loads the native library only when a file needs it. */
  private static final class Lz4Library {
    static final LZ4Factory FACTORY = LZ4Factory.fastestInstance();
  }
}
