package org.punctum.datasets.detector.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.codec.Blosc;
import org.punctum.datasets.detector.codec.BytePlanes;
import org.punctum.datasets.detector.codec.Codec;
import org.punctum.datasets.detector.npy.NpyFile;

/** The filters and compressors that a Zarr array's chunks went through, and how to undo them. */
final class CodecChain {
  /** These two only round the values. */
  private static final Set<String> LOSSY = Set.of("bitround", "quantize");

  private static final Set<String> UNDONE =
      Set.of("blosc", "zstd", "gzip", "zlib", "lz4", "bz2", "lzma", "shuffle", "delta", "crc32c");

  private record Step(String name, JsonNode settings) {}

  private final List<Step> steps = new ArrayList<>();
  private long[] order;
  private SampleType type;
  private @Nullable JsonNode sharding;

  private CodecChain(int rank, SampleType type) {
    this.order = LongStream.range(0, rank).toArray();
    this.type = type;
  }

  static CodecChain ofVersion2(JsonNode array, int rank, SampleType type) {
    CodecChain chain = new CodecChain(rank, type);
    String order = array.path("order").asText();
    FileFault.check(order.matches("[CF]"), "its order is neither C nor F");
    if (order.equals("F")) {
      Arrays.setAll(chain.order, axis -> rank - 1 - axis);
    }
    array.path("filters").forEach(filter -> chain.add(filter.path("id").asText(), filter));
    JsonNode compressor = array.path("compressor");
    if (compressor.isObject()) {
      chain.add(compressor.path("id").asText(), compressor);
    }
    return chain;
  }

  static CodecChain ofVersion3(JsonNode codecs, int rank, SampleType type) {
    CodecChain chain = new CodecChain(rank, type);
    FileFault.check(codecs.isArray() && !codecs.isEmpty(), "its metadata name no codecs");
    for (JsonNode codec : codecs) {
      JsonNode settings = codec.path("configuration");
      String name = nameOf(codec).replaceFirst("^numcodecs\\.", "");
      switch (name) {
        case "transpose" -> chain.transpose(ZarrNode.numbers(settings.path("order")));
        case "bytes" -> chain.setEndian(settings.path("endian").asText("little"));
        case "sharding_indexed" -> chain.sharding = settings;
        default -> chain.add(name, settings);
      }
    }
    if (chain.sharding != null && !chain.steps.isEmpty()) {
      throw unsupported("codec '" + chain + "' over whole shards");
    }
    return chain;
  }

  /** Returns the name of a codec or another extension, which may be given without settings. */
  static String nameOf(JsonNode extension) {
    return (extension.isObject() ? extension.path("name") : extension).asText();
  }

  static FileFault unsupported(String feature) {
    return FileFault.unsupported(
        "the Zarr " + feature, "Save the array again with zarr-python's default settings.");
  }

  /** Returns the elements' type, in the byte order in which they are stored. */
  SampleType type() {
    return type;
  }

  /** Returns the settings of the shards, if the files are shards rather than chunks. */
  @Nullable JsonNode sharding() {
    return sharding;
  }

  /** Puts a shape or an index into the order in which the axes are stored. */
  long[] permute(long[] sides) {
    return Arrays.stream(order).map(axis -> sides[(int) axis]).toArray();
  }

  /** Returns whether the stored size is fixed, and how much it exceeds the plain one. */
  OptionalLong overhead() {
    return steps.stream().allMatch(step -> step.name().equals("crc32c"))
        ? OptionalLong.of((long) Integer.BYTES * steps.size())
        : OptionalLong.empty();
  }

  /** Replaces the content of {@code into} with the {@code plainSize} bytes that a range holds. */
  void read(ByteSource file, long position, long length, long plainSize, Bytes into) {
    file.guard(
        () -> {
          file.read(position, length, into);
          for (int i = steps.size() - 1; i >= 0; i--) {
            // An earlier compressor's output may outgrow its input a little.
            undo(
                steps.get(i),
                into,
                file.files().scratch(),
                plainSize + i * (plainSize / 64) + 1024);
          }
          FileFault.check(into.length() == plainSize, "a chunk has the wrong size");
          return true;
        });
  }

  @Override
  public String toString() {
    return steps.isEmpty()
        ? "none"
        : steps.stream().map(Step::name).collect(Collectors.joining("+"));
  }

  private void add(String name, JsonNode settings) {
    String dtype = settings.path("dtype").asText(type.dtype());
    boolean sameType = settings.path("astype").asText(dtype).equals(dtype);
    boolean readable =
        switch (name) {
          case "delta" -> type.isInteger() && NpyFile.type(dtype).equals(Optional.of(type));
          case "lzma" -> settings.path("format").asInt(1) == 1;
          case "crc32c" -> settings.path("location").asText("end").equals("end");
          default -> UNDONE.contains(name) || LOSSY.contains(name);
        };
    if (!readable || !sameType) {
      throw unsupported(
          "codec '" + name + "'" + (UNDONE.contains(name) ? " with these settings" : ""));
    }
    if (!LOSSY.contains(name)) {
      steps.add(new Step(name, settings));
    }
  }

  private void transpose(long[] axes) {
    FileFault.check(
        Arrays.equals(
            Arrays.stream(axes).sorted().toArray(), Arrays.stream(order).sorted().toArray()),
        "its transposition does not fit its array");
    long[] before = order;
    order = Arrays.stream(axes).map(axis -> before[(int) axis]).toArray();
  }

  private void setEndian(String endian) {
    FileFault.check(endian.matches("little|big"), "its byte order is " + endian);
    type = new SampleType(type.kind(), type.bytes(), endian.equals("big"));
  }

  private void undo(Step step, Bytes data, Bytes scratch, long room) throws IOException {
    switch (step.name()) {
      case "crc32c" -> stripChecksum(data);
      case "delta" -> accumulate(data);
      default -> {
        decode(step, data, scratch, room);
        data.swap(scratch);
      }
    }
  }

  private static void decode(Step step, Bytes in, Bytes out, long room) throws IOException {
    switch (step.name()) {
      case "blosc" -> Blosc.decode(in.buffer(), out, room);
      case "zstd" -> Codec.ZSTD.decode(in, out, room);
      case "gzip" -> Codec.GZIP.decode(in, out, room);
      case "zlib" -> Codec.ZLIB.decode(in, out, room);
      case "bz2" -> Codec.BZIP2.decode(in, out, room);
      case "lzma" -> Codec.XZ.decode(in, out, room);
      case "lz4" -> {
        ByteBuffer block = in.buffer().order(ByteOrder.LITTLE_ENDIAN);
        int size = block.getInt();
        FileFault.check(size <= room, "an LZ4 chunk has the wrong size");
        Codec.LZ4.decodeExactly(block, block.remaining(), out.resize(size), 0, size);
      }
      default -> {
        int size = Math.max(1, step.settings().path("elementsize").asInt(4));
        FileFault.check(in.length() % size == 0, "its shuffle does not fit its chunks");
        BytePlanes.undo(in.array(), in.length(), size, out.resize(in.length()), 0);
      }
    }
  }

  private static void stripChecksum(Bytes data) {
    int length = data.length() - Integer.BYTES;
    Checksum crc = new CRC32C();
    crc.update(data.array(), 0, length);
    FileFault.check(
        (int) crc.getValue() == data.buffer().order(ByteOrder.LITTLE_ENDIAN).getInt(length),
        "it fails its CRC-32C checksum");
    data.resize(length);
  }

  /** Adds each integer to the next, a byte at a time from the lowest. */
  private void accumulate(Bytes data) {
    byte[] bytes = data.array();
    int size = type.bytes();
    for (int at = size; at <= data.length() - size; at += size) {
      int sum = 0;
      for (int b = 0; b < size; b++) {
        int place = at + (type.bigEndian() ? size - 1 - b : b);
        sum =
            (sum >> Byte.SIZE)
                + Byte.toUnsignedInt(bytes[place])
                + Byte.toUnsignedInt(bytes[place - size]);
        bytes[place] = (byte) sum;
      }
    }
  }
}
