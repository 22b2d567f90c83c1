package org.punctum.datasets.detector.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SampleType.Kind;

/** Files of several chunks, with an index of each chunk's position and length at one end. */
final class Shards {
  private static final int KEPT_INDEXES = 16;
  private static final int ENTRY_BYTES = 2 * Long.BYTES;
  private static final long ABSENT = -1;

  private record Shard(ByteSource file, ByteBuffer index) {}

  private final long[] chunkShape;
  private final long[] grid;
  private final CodecChain chain;
  private final CodecChain indexChain;
  private final long indexBytes;
  private final long storedIndexBytes;
  private final boolean indexFirst;
  private final Map<Path, Optional<Shard>> recent = new LinkedHashMap<>(16, 0.75f, true);

  Shards(JsonNode settings, long[] shardShape, SampleType type) {
    int rank = shardShape.length;
    chunkShape = ZarrNode.numbers(settings.path("chunk_shape"));
    FileFault.check(
        chunkShape.length == rank
            && IntStream.range(0, rank).allMatch(axis -> shardShape[axis] % chunkShape[axis] == 0),
        "its chunks do not fit its shards");
    grid =
        IntStream.range(0, rank).mapToLong(axis -> shardShape[axis] / chunkShape[axis]).toArray();
    chain = CodecChain.ofVersion3(settings.path("codecs"), rank, type);
    if (chain.sharding() != null) {
      throw CodecChain.unsupported("codec 'sharding_indexed' within shards");
    }
    // As an array of rank 0, an index that is transposed is refused.
    indexChain =
        CodecChain.ofVersion3(
            settings.path("index_codecs"), 0, new SampleType(Kind.UNSIGNED, Long.BYTES, false));
    indexBytes = Bytes.requireRoom(Math.multiplyExact(Box.volume(grid), ENTRY_BYTES));
    storedIndexBytes =
        indexBytes
            + indexChain
                .overhead()
                .orElseThrow(() -> CodecChain.unsupported("index codec '" + indexChain + "'"));
    indexFirst = settings.path("index_location").asText().equals("start");
  }

  long[] chunkShape() {
    return chunkShape;
  }

  /** Returns the codecs of each chunk. */
  CodecChain chain() {
    return chain;
  }

  /** Loads the chunk that begins at this element of a shard, if it was ever written. */
  boolean load(OpenFiles files, Path path, long[] first, long chunkBytes, Bytes into) {
    if (!recent.containsKey(path)
        && recent.size() >= Math.min(KEPT_INDEXES, Math.max(1, (16 << 20) / indexBytes))) {
      recent.remove(recent.keySet().iterator().next());
    }
    Optional<Shard> shard = recent.computeIfAbsent(path, key -> files.find(path).map(this::open));
    if (shard.isEmpty()) {
      return false;
    }
    long number = 0;
    for (int axis = 0; axis < grid.length; axis++) {
      number = number * grid[axis] + first[axis] / chunkShape[axis];
    }
    ByteBuffer entry = shard.get().index().position((int) number * ENTRY_BYTES);
    long position = entry.getLong();
    long length = entry.getLong();
    if (position == ABSENT && length == ABSENT) {
      return false;
    }
    chain.read(shard.get().file(), position, length, chunkBytes, into);
    return true;
  }

  private Shard open(ByteSource file) {
    Bytes index = new Bytes();
    long position = indexFirst ? 0 : Math.max(0, file.size() - storedIndexBytes);
    indexChain.read(file, position, storedIndexBytes, indexBytes, index);
    indexChain.type().toLittleEndian(index.array(), index.length());
    return new Shard(file, index.buffer().order(ByteOrder.LITTLE_ENDIAN));
  }
}
