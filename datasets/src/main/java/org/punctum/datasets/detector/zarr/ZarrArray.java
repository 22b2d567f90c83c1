package org.punctum.datasets.detector.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.npy.NpyFile;
import org.punctum.datasets.text.PathNames;

/**
 * An array of Zarr 2 or 3. Each cell of its grid is a file, which is a chunk or a shard of chunks.
 */
final class ZarrArray {
  private static final Pattern NUMBER_TYPE = Pattern.compile("(u?int|float|complex)(\\d{1,3})");

  private final ByteSource folder;
  private final long[] shape;
  private final long[] fileShape;
  private final String prefix;
  private final String separator;
  private final CodecChain chain;
  private final @Nullable Shards shards;
  private final SampleType type;
  private final double fillValue;
  private final boolean scalar;

  ZarrArray(ZarrNode node) {
    JsonNode json = node.metadata();
    folder = node.folder();
    SampleType stated =
        type(node)
            .orElseThrow(
                () ->
                    FileFault.unsupported(
                        "text, dates or records as elements", "Save a plain array of numbers."));
    shape = sides(json.path("shape"));
    if (node.version() == 2) {
      fileShape = sides(json.path("chunks"));
      prefix = "";
      separator = json.path("dimension_separator").asText(".");
      chain = CodecChain.ofVersion2(json, shape.length, stated);
    } else {
      JsonNode grid = json.path("chunk_grid");
      JsonNode keys = json.path("chunk_key_encoding");
      String keyKind = CodecChain.nameOf(keys);
      requireKnown("chunk grid", CodecChain.nameOf(grid), "regular");
      requireKnown("chunk key encoding", keyKind, "default|v2");
      requireKnown(
          "storage transformer", CodecChain.nameOf(json.path("storage_transformers").path(0)), "");
      fileShape = sides(grid.path("configuration").path("chunk_shape"));
      separator =
          keys.path("configuration").path("separator").asText(keyKind.equals("v2") ? "." : "/");
      prefix = keyKind.equals("v2") ? "" : "c";
      chain = CodecChain.ofVersion3(json.path("codecs"), shape.length, stated);
    }
    FileFault.check(separator.matches("[./]"), "its chunks have an impossible separator");
    FileFault.check(fileShape.length == shape.length, "its chunks do not fit its array");
    JsonNode sharding = chain.sharding();
    shards = sharding == null ? null : new Shards(sharding, chain.permute(fileShape), stated);
    type = (shards == null ? chain : shards.chain()).type();
    fillValue = fillValue(json.path("fill_value"));
    scalar = json.path("shape").isEmpty();
  }

  /** Returns nothing for an array of anything but numbers. */
  static Optional<Listing> listing(String name, ZarrNode node) {
    return type(node)
        .map(type -> new Listing(name, sides(node.metadata().path("shape")), type.dtype(), null));
  }

  String encoding() {
    return shards == null ? chain.toString() : shards.chain() + ", sharded";
  }

  /** Reads the array in the order in which its chunks are stored, and turns that back. */
  StoredArray values() {
    long[] axes = LongStream.range(0, shape.length).toArray();
    long[] order =
        shards == null ? chain.permute(axes) : shards.chain().permute(chain.permute(axes));
    int[] inverse = new int[order.length];
    for (int axis = 0; axis < order.length; axis++) {
      inverse[(int) order[axis]] = axis;
    }
    long[] chunkShape =
        shards == null ? chain.permute(fileShape) : shards.chain().permute(shards.chunkShape());
    double claimed = Arrays.stream(shape).asDoubleStream().reduce(type.bytes(), (a, b) -> a * b);
    // The folder stands for the array's files, as far as they are needed to make its size credible.
    ByteSource sized =
        folder.view(storedBytes(folder.path(), 0, claimed), (position, into, length) -> {});
    ByteSource.requirePlausible(shape, type, sized.size());
    long chunkBytes = Math.multiplyExact(Box.volume(chunkShape), type.bytes());
    return new ChunkedArray(
            sized,
            Arrays.stream(order).map(axis -> shape[(int) axis]).toArray(),
            chunkShape,
            type,
            fillValue,
            (cell, into) -> {
              long[] first = new long[cell.length];
              Arrays.setAll(first, axis -> cell[inverse[axis]] * chunkShape[inverse[axis]]);
              return load(first, chunkBytes, into);
            })
        .permuted(inverse);
  }

  /** Loads the chunk whose first element has this index. */
  private boolean load(long[] first, long chunkBytes, Bytes into) {
    String key =
        Stream.concat(
                Stream.of(prefix).filter(text -> !text.isEmpty()),
                IntStream.range(0, scalar && !prefix.isEmpty() ? 0 : first.length)
                    .mapToObj(axis -> Long.toString(first[axis] / fileShape[axis])))
            .collect(Collectors.joining(separator));
    Path path = PathNames.resolve(folder.path(), key);
    if (shards != null) {
      long[] within = new long[first.length];
      Arrays.setAll(within, axis -> first[axis] % fileShape[axis]);
      return shards.load(folder.files(), path, chain.permute(within), chunkBytes, into);
    }
    Optional<ByteSource> file = folder.files().find(path);
    file.ifPresent(chunk -> chain.read(chunk, 0, chunk.size(), chunkBytes, into));
    return file.isPresent();
  }

  private long storedBytes(Path path, long before, double claimed) {
    long bytes = before;
    if (ByteSource.plausibleBytes(bytes) < claimed) {
      for (FileStatus child : folder.files().children(path)) {
        bytes =
            child.isDirectory()
                ? storedBytes(child.getPath(), bytes, claimed)
                : bytes + child.getLen();
      }
    }
    return bytes;
  }

  private static Optional<SampleType> type(ZarrNode node) {
    JsonNode stated = node.metadata().path(node.version() == 2 ? "dtype" : "data_type");
    FileFault.check(!stated.isMissingNode(), "its metadata name no type");
    Matcher number = NUMBER_TYPE.matcher(stated.asText());
    if (number.matches()) {
      return NpyFile.type(
          stated.asText().substring(0, 1) + Integer.parseInt(number.group(2)) / Byte.SIZE);
    }
    return NpyFile.type(stated.asText().equals("bool") ? "b1" : stated.asText());
  }

  /** A scalar counts as an array of one. */
  private static long[] sides(JsonNode list) {
    long[] sides = ZarrNode.numbers(list);
    return sides.length == 0 ? new long[] {1} : sides;
  }

  /** Text is NaN, an infinity, or the bits of a NaN. Of a complex number it is the real part. */
  private static double fillValue(JsonNode value) {
    JsonNode real = value.isArray() ? value.path(0) : value;
    return real.asDouble(real.isTextual() ? Double.NaN : 0);
  }

  private static void requireKnown(String what, String name, String known) {
    if (!name.matches(known)) {
      throw CodecChain.unsupported(what + " '" + name + "'");
    }
  }
}
