package org.punctum.job.gather;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.engine.Iterators;
import org.punctum.job.shuffle.ShuffleBlock;
import org.punctum.job.shuffle.ShuffleBuffer;
import org.punctum.job.source.FrameReader;

/**
 * The reading side of a {@link Gather}. It streams the wanted rows into shuffle blocks, a piece of
 * a row at a time.
 */
final class GatherReader implements Iterator<GatherReader.Message> {
  /** Asks for a signal's rows within a span. */
  record Request(TilePlacement signal, RowSpan span) implements Serializable {}

  /** What a reader sends to a partition. */
  sealed interface Message extends Serializable {
    int partition();

    void deliver(LongFunction<TileGroup> groupOfKey);
  }

  /**
   * Intensities. The tag of a segment holds its signal's key and its mask, and its positions are
   * blocks.
   */
  private record Intensities(ShuffleBlock block) implements Message {
    static long tag(TilePlacement signal, int mask) {
      return signal.key() * MaskSet.MAX_COUNT + mask;
    }

    @Override
    public int partition() {
      return (int) block.destination();
    }

    @Override
    public void deliver(LongFunction<TileGroup> groupOfKey) {
      Samples values = block.planes().get(0);
      block.forEachSegment(
          (tag, first, stride, from, count) ->
              groupOfKey
                  .apply(tag / MaskSet.MAX_COUNT)
                  .add((int) (tag % MaskSet.MAX_COUNT), first, stride, values, from, count));
    }
  }

  /** The reason why a signal is rejected, which showed when it was read. */
  private record Fault(int partition, long key, String reason) implements Message {
    @Override
    public void deliver(LongFunction<TileGroup> groupOfKey) {
      groupOfKey.apply(key).fail(reason);
    }
  }

  private record Wanted(TilePlacement signal, IndexMap blockOf) {}

  private final FrameReader reader;
  private final int firstMask;
  private final Map<String, Wanted> wanted = new HashMap<>();
  private final Iterator<RowSpan> spans;
  private final ShuffleBuffer buffer = new ShuffleBuffer(0);
  private final Queue<Fault> faults = new ArrayDeque<>();
  private final List<Samples> piece;
  private FrameReader.@Nullable Segments segments;

  /**
   * The signal of the segment that is being read, and the position that has been reached in its
   * frame.
   */
  private @Nullable Wanted current;

  private long position;
  private boolean finished;

  private GatherReader(
      Iterator<Request> requests, FrameReader reader, Tiling tiling, int firstMask) {
    this.reader = reader;
    this.firstMask = firstMask;
    Map<Integer, RowSpan> spanOfGroup = new TreeMap<>();
    requests.forEachRemaining(
        request -> {
          TilePlacement signal = request.signal();
          wanted.computeIfAbsent(
              signal.signal().id(),
              id -> new Wanted(signal, tiling.blockOfPosition(signal.signal())));
          spanOfGroup.merge(request.span().group(), request.span(), GatherReader::covering);
        });
    spans = spanOfGroup.values().iterator();
    piece = List.of(tiling.precision().allocate(ShuffleBlock.CAPACITY));
  }

  static Iterator<Message> read(Iterator<Request> requests, Catalog.Frames source, Tiling tiling) {
    FrameReader reader = source.open(0);
    return Iterators.closing(
        new GatherReader(requests, reader, tiling, source.firstMask()), reader::close);
  }

  @Override
  public boolean hasNext() {
    while (buffer.finished().isEmpty() && faults.isEmpty() && !finished) {
      step();
    }
    return !buffer.finished().isEmpty() || !faults.isEmpty();
  }

  @Override
  public Message next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return faults.isEmpty() ? new Intensities(buffer.finished().remove()) : faults.remove();
  }

  private void step() {
    if (segments != null && current != null) {
      current = sendPiece(segments, current) ? current : null;
    } else if (segments != null && segments.next()) {
      current = wanted.get(segments.signalId());
      position = current == null ? 0 : segments.offset();
    } else if (spans.hasNext()) {
      segments = reader.segments(spans.next());
    } else {
      buffer.flush();
      finished = true;
    }
  }

  /** Returns whether more of the segment may follow. */
  private boolean sendPiece(FrameReader.Segments segment, Wanted target) {
    TilePlacement signal = target.signal();
    int count = segment.read(piece.get(0), 0, ShuffleBlock.CAPACITY);
    if (position + count > signal.blocks()) {
      String reason =
          FrameAssembler.overrun(segment.mask(), segment.offset(), signal.blocks()).getMessage();
      faults.add(new Fault(signal.home(), signal.key(), reason));
      return false;
    }
    long tag = Intensities.tag(signal, segment.mask() - firstMask);
    for (int from = 0, length; from < count; from += length) {
      long block = target.blockOf().apply(position + from);
      long room =
          Math.min(target.blockOf().runLength(position + from), signal.endOfTile(block) - block);
      length = (int) Math.min(room, count - from);
      buffer.add(signal.partitionOf(block), tag, block, piece, from, length);
    }
    position += count;
    return count == ShuffleBlock.CAPACITY;
  }

  private static RowSpan covering(RowSpan a, RowSpan b) {
    return new RowSpan(a.group(), Math.min(a.first(), b.first()), Math.max(a.end(), b.end()), true);
  }
}
