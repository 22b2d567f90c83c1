package org.punctum.datasets.detector.hdf5;

import static java.util.Map.entry;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.codec.Bitshuffle;
import org.punctum.datasets.detector.codec.Blosc;
import org.punctum.datasets.detector.codec.BloscFrame;
import org.punctum.datasets.detector.codec.BytePlanes;
import org.punctum.datasets.detector.codec.Codec;
import org.punctum.datasets.detector.codec.Szip;

/** The filters that a dataset's chunks went through, and how to undo them. */
final class Filters {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER32 = 3;
  private static final int SZIP = 4;
  private static final int NBIT = 5;
  private static final int SCALE_OFFSET = 6;
  private static final int BZIP2 = 307;
  private static final int LZF = 32000;
  private static final int BLOSC = 32001;
  private static final int LZ4 = 32004;
  private static final int BITSHUFFLE = 32008;
  private static final int ZSTD = 32015;
  private static final int BLOSC2 = 32026;
  private static final int FIRST_NAMED = 256;
  private static final Map<Integer, String> NAMES =
      Map.ofEntries(
          entry(DEFLATE, "gzip"),
          entry(SHUFFLE, "shuffle"),
          entry(FLETCHER32, "fletcher32"),
          entry(SZIP, "szip"),
          entry(NBIT, "nbit"),
          entry(SCALE_OFFSET, "scaleoffset"),
          entry(BZIP2, "bzip2"),
          entry(LZF, "lzf"),
          entry(BLOSC, "blosc"),
          entry(BLOSC2, "blosc2"),
          entry(LZ4, "lz4"),
          entry(BITSHUFFLE, "bitshuffle"),
          entry(ZSTD, "zstd"));

  private record Filter(int id, String name, int[] parameters) {
    int parameter(int index, int absent) {
      return index < parameters.length ? parameters[index] : absent;
    }
  }

  private final List<Filter> filters;
  private final SampleType type;

  Filters(ObjectHeader header, SampleType type) {
    this.filters = read(header);
    this.type = type;
  }

  /** Returns whether the n-bit filter gives the dataset's integers their whole width. */
  static boolean widenIntegers(ObjectHeader header) {
    return read(header).stream().anyMatch(filter -> filter.id() == NBIT);
  }

  private static List<Filter> read(ObjectHeader header) {
    List<Filter> filters = new ArrayList<>();
    for (Cursor message : header.all(ObjectHeader.FILTERS)) {
      boolean old = message.u8() == 1;
      int count = message.u8();
      message.skip(old ? 6 : 0);
      for (int i = 0; i < count; i++) {
        int id = message.u16();
        int nameBytes = old || id >= FIRST_NAMED ? message.u16() : 0;
        int[] parameters = new int[message.skip(2).u16()];
        String stated = message.take(nameBytes).text();
        Arrays.setAll(parameters, parameter -> (int) message.u32());
        message.skip(old ? parameters.length % 2 * 4L : 0);
        filters.add(new Filter(id, NAMES.getOrDefault(id, stated), parameters));
      }
    }
    return filters;
  }

  /** Replaces stored bytes with the {@code plainSize} bytes of the chunk. */
  void undo(Bytes data, Bytes scratch, long skipped, long plainSize) throws IOException {
    List<Filter> applied =
        IntStream.range(0, filters.size())
            .filter(i -> (skipped >> i & 1) == 0)
            .mapToObj(filters::get)
            .toList();
    FileFault.check(
        filters.stream().allMatch(filter -> filter.id() != NBIT || applied.contains(filter)),
        "a chunk lacks the n-bit filter of its dataset");
    long[] room = new long[applied.size() + 1];
    room[0] = plainSize;
    for (int i = 0; i < applied.size(); i++) {
      int id = applied.get(i).id();
      // A compressor's output may outgrow its input a little.
      room[i + 1] = room[i] + (id == SHUFFLE ? 0 : id == FLETCHER32 ? 4 : room[i] / 8 + 1024);
    }
    for (int i = applied.size() - 1; i >= 0; i--) {
      if (applied.get(i).id() == FLETCHER32) {
        stripChecksum(data);
      } else {
        decode(applied.get(i), data, scratch, room[i]);
        data.swap(scratch);
      }
    }
  }

  @Override
  public String toString() {
    return filters.isEmpty()
        ? "none"
        : filters.stream().map(Filter::name).collect(Collectors.joining("+"));
  }

  private void decode(Filter filter, Bytes in, Bytes out, long room) throws IOException {
    switch (filter.id()) {
      case DEFLATE -> Codec.ZLIB.decode(in, out, room);
      case BZIP2 -> Codec.BZIP2.decode(in, out, room);
      case LZF -> Codec.LZF.decode(in, out, room);
      case ZSTD -> Codec.ZSTD.decode(in, out, room);
      case SZIP -> Szip.decode(in, out, room, filter.parameters());
      case NBIT -> new BitPackingFilters(type, in, out, room).undoNbit(filter.parameters());
      case SCALE_OFFSET ->
          new BitPackingFilters(type, in, out, room).undoScaleOffset(filter.parameters());
      case BLOSC -> Blosc.decode(in.buffer(), out, room);
      case BLOSC2 -> BloscFrame.decode(in, out, room);
      case LZ4 -> decodeLz4(in.buffer(), out, room);
      case SHUFFLE -> {
        int size = filter.parameter(0, type.bytes());
        FileFault.check(size > 0 && size <= type.bytes(), "its shuffle does not fit its type");
        BytePlanes.undo(in.array(), in.length(), size, out.resize(in.length()), 0);
      }
      case BITSHUFFLE ->
          Bitshuffle.decode(
              in,
              out,
              room,
              filter.parameter(2, type.bytes()),
              filter.parameter(3, 0),
              inner(filter));
      default ->
          throw FileFault.unsupported(
              "the HDF5 filter "
                  + filter.id()
                  + (filter.name().isEmpty() ? "" : " (" + filter.name() + ")"),
              "Where that filter is installed, convert it with h5repack -f GZIP=1.");
    }
  }

  private static Codec inner(Filter bitshuffle) {
    return switch (bitshuffle.parameter(4, 0)) {
      case 0 -> Codec.NONE;
      case 2 -> Codec.LZ4;
      case 3 -> Codec.ZSTD;
      default -> throw FileFault.damaged("its bitshuffle names an unknown compressor");
    };
  }

  /** After the total and the block size come blocks, each stored as it is if that is no longer. */
  private static void decodeLz4(ByteBuffer in, Bytes out, long room) throws IOException {
    long total = in.getLong();
    int blockSize = in.getInt();
    FileFault.check(total <= room && blockSize > 0, "an LZ4 chunk has the wrong size");
    out.resize(total);
    for (long done = 0; done < total; done += blockSize) {
      int size = (int) Math.min(blockSize, total - done);
      int length = in.getInt();
      (length == size ? Codec.NONE : Codec.LZ4)
          .decodeExactly(in, length, out.array(), (int) done, size);
    }
  }

  /** Fletcher's two running sums of big-endian words, modulo 65535. */
  private static void stripChecksum(Bytes data) {
    int length = data.length() - Integer.BYTES;
    byte[] bytes = data.array();
    long low = 0;
    long high = 0;
    for (int i = 0; i < length; i += 2) {
      low +=
          Byte.toUnsignedInt(bytes[i]) << 8
              | (i + 1 < length ? Byte.toUnsignedInt(bytes[i + 1]) : 0);
      high += low;
      high = (high & 0xFFFF) + (high >>> 16);
    }
    int stored = data.buffer().order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    FileFault.check(
        ((stored & 0xFFFF) - low) % 0xFFFF == 0 && ((stored >>> 16) - high) % 0xFFFF == 0,
        "a chunk fails its Fletcher checksum");
    data.resize(length);
  }
}
