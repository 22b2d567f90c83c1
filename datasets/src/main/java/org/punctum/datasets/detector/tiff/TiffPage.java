package org.punctum.datasets.detector.tiff;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.codec.Codec;
import org.punctum.datasets.detector.image.ImageFile;
import org.punctum.datasets.detector.image.ImageStream;

/** The pixels of one page, whose strips or tiles are the chunks of an array. */
final class TiffPage {
  private static final Map<Long, Codec> CODECS =
      Map.of(
          1L, Codec.NONE,
          5L, Codec.LZW,
          8L, Codec.ZLIB,
          32946L, Codec.ZLIB,
          32773L, Codec.PACKBITS,
          34925L, Codec.XZ,
          34926L, Codec.ZSTD,
          50000L, Codec.ZSTD);
  private static final Map<Long, String> DELEGATED =
      Map.of(2L, "fax", 3L, "fax", 4L, "fax", 6L, "jpeg", 7L, "jpeg");

  private final ByteSource file;
  private final Directory tags;
  private final PageFormat format;
  private final long compression;
  private final boolean tiled;
  private final long rows;
  private final long columns;
  private final long[] offsets;
  private final long[] lengths;

  TiffPage(ByteSource file, Directory tags) {
    this.file = file;
    this.tags = tags;
    format = PageFormat.of(tags);
    compression = tags.number(Directory.COMPRESSION, 1);
    if (!CODECS.containsKey(compression) && !DELEGATED.containsKey(compression)) {
      throw FileFault.unsupported(
          "the TIFF compression " + compression, "Save it with deflate, LZW or no compression.");
    }
    ByteSource.requirePlausible(format.shape(), format.type(), file.size());
    tiled = tags.has(Directory.TILE_WIDTH);
    long stripRows = tags.number(Directory.ROWS_PER_STRIP, 0);
    stripRows = stripRows <= 0 ? format.height() : Math.min(stripRows, format.height());
    rows = tiled ? tags.number(Directory.TILE_HEIGHT, 0) : stripRows;
    columns = tiled ? tags.number(Directory.TILE_WIDTH, 0) : format.width();
    boolean tileTags = tags.has(Directory.TILE_OFFSETS);
    offsets = tags.numbers(tileTags ? Directory.TILE_OFFSETS : Directory.STRIP_OFFSETS);
    lengths = tags.numbers(tileTags ? Directory.TILE_BYTES : Directory.STRIP_BYTES);
    FileFault.check(offsets.length > 0, "a page does not say where its pixels are");
  }

  String encoding() {
    String name = DELEGATED.getOrDefault(compression, codec().name().toLowerCase(Locale.ROOT));
    return predictor() == 1 ? name : name + "+predictor" + predictor();
  }

  /** Returns where the samples start, if they lie in one plain run. */
  OptionalLong plainStart() {
    boolean plain = compression == 1 && !tiled && !format.isPacked() && !format.isYCbCr();
    if (!plain || predictor() != 1 || isBitReversed() || offsets[0] == 0) {
      return OptionalLong.empty();
    }
    long strips = Box.ceilDiv(format.height(), rows);
    for (int i = 1; i < offsets.length; i++) {
      long row = i / strips * format.height() + i % strips * rows;
      if (offsets[i] != offsets[0] + row * rowBytes()) {
        return OptionalLong.empty();
      }
    }
    boolean complete = offsets.length == strips * (format.planar() ? format.samples() : 1);
    return complete ? OptionalLong.of(offsets[0]) : OptionalLong.empty();
  }

  /** Returns the pixels. {@code index} is the page's number in the file. */
  StoredArray array(int index) {
    long[] shape = format.shape();
    OptionalLong start = plainStart();
    if (start.isPresent()) {
      return ChunkedArray.contiguous(
          file, start.getAsLong(), shape, format.type(), ChunkedArray.PLAIN_CHUNK_BYTES);
    }
    for (int i = 0; i < offsets.length; i++) {
      file.requireRange(offsets[i], lengths[i]);
    }
    if (DELEGATED.containsKey(compression) || format.isYCbCr()) {
      return new ChunkedArray(
          file, shape, shape, format.type(), 0, (cell, out) -> delegate(index, out));
    }
    long[] chunk = shape.clone();
    int rowAxis = format.planar() ? 1 : 0;
    chunk[0] = 1;
    chunk[rowAxis] = rows;
    chunk[rowAxis + 1] = columns;
    return new ChunkedArray(file, shape, chunk, format.type(), 0, this::load);
  }

  private boolean load(long[] cell, Bytes into) throws IOException {
    int rowAxis = format.planar() ? 1 : 0;
    long down =
        (format.planar() ? cell[0] * Box.ceilDiv(format.height(), rows) : 0) + cell[rowAxis];
    int number = Math.toIntExact(down * Box.ceilDiv(format.width(), columns) + cell[rowAxis + 1]);
    if (offsets[number] == 0 || lengths[number] == 0) {
      return false;
    }
    Bytes stored = file.files().scratch();
    file.read(offsets[number], lengths[number], stored);
    if (isBitReversed()) {
      Predictors.reverseBits(stored);
    }
    // Some writers pad a strip to the stated number of rows, even past the end of the image.
    long stated =
        tiled ? rows : Math.min(2 * rows, Math.max(rows, tags.number(Directory.ROWS_PER_STRIP, 0)));
    codec().decode(stored, into, stated * rowBytes());
    int perRow = Math.toIntExact(columns * format.interleaved());
    if (format.isPacked()) {
      Predictors.unpack(into, stored, perRow, format);
      into.swap(stored);
    }
    Predictors.undo(predictor(), into, perRow, format);
    return true;
  }

  private boolean delegate(int index, Bytes into) throws IOException {
    if (format.bits() > Byte.SIZE || format.planar()) {
      throw FileFault.unsupported("a deep or planar JPEG", "Save it with deflate or LZW.");
    }
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
    try (ImageInputStream stream = new ImageStream(file)) {
      reader.setInput(stream);
      ImageFile.pack(reader.read(index).getRaster(), 1, into);
    } catch (NullPointerException | ClassCastException | IllegalStateException e) {
      throw new IOException("its tags contradict each other", e);
    } finally {
      reader.dispose();
    }
    FileFault.check(into.length() == Box.volume(format.shape()), "a page has the wrong size");
    return true;
  }

  private Codec codec() {
    return CODECS.getOrDefault(compression, Codec.NONE);
  }

  /** As in libtiff, the tag counts only with the compressions that it was made for. */
  private long predictor() {
    boolean applies = codec() != Codec.NONE && codec() != Codec.PACKBITS;
    return applies ? tags.number(Directory.PREDICTOR, 1) : 1;
  }

  private boolean isBitReversed() {
    return tags.number(Directory.FILL_ORDER, 1) == 2;
  }

  private long rowBytes() {
    return Box.ceilDiv(Math.multiplyExact(columns, (long) format.interleaved() * format.bits()), 8);
  }
}
