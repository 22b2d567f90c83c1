package org.punctum.job.gather;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.catalog.Splits;
import org.punctum.job.catalog.TableHandle;
import org.punctum.job.catalog.TableIndex;
import org.punctum.job.gather.Dispatcher.Order;
import org.punctum.udfs.routing.Packing;
import org.punctum.udfs.routing.Packing.Cuts;
import org.punctum.udfs.routing.Packing.Placed;
import org.punctum.udfs.routing.Routing;

/**
 * Reads each row group once and shuffles its intensities into partitions of equal, bounded size.
 * What goes where is worked out on the executors, from a prefix sum of the signals' sizes.
 */
public final class Gather {
  /** The bounds of a reading task's work, in intensities. */
  private static final long LIGHTEST_TASK = 1 << 20;

  private static final long HEAVIEST_TASK = 1 << 26;

  private record Berth(TilePlacement signal, long firstBlock) implements Serializable {}

  private Gather() {}

  /**
   * Returns the stretches of the given signals, in order of key within each partition. Computing
   * them again reads the shuffle's files, not the table.
   *
   * @param groups the row groups in which those signals have rows
   */
  public static JavaRDD<TileGroup> stretches(
      Catalog catalog, JavaRDD<SignalEntry> signals, BitSet groups, Tiling tiling, int cores) {
    TableHandle table = catalog.table();
    int firstMask = catalog.numbering().first();
    Packing<SignalEntry> packing = Packing.of(signals, signal -> tiling.weight(signal.label()));
    Cuts cuts = packing.cut(tiling.capacity(), cores);
    Splits splits = readers(table.inventory(), groups, cores);

    JavaRDD<Order> orders =
        Routing.send(
            packing.items().flatMap(at -> orders(at.item(), place(at, tiling, cuts), splits)),
            splits.tasks(),
            order -> splits.taskOf(order.span().group(), order.span().first()));
    JavaRDD<Parcel> parcels =
        Routing.send(
            orders.mapPartitions(task -> new Dispatcher(task, table.open(0), tiling, firstMask)),
            cuts.partitions(),
            Parcel::partition);
    JavaRDD<Berth> berths =
        Routing.send(
            packing.items().flatMap(at -> berths(place(at, tiling, cuts))),
            cuts.partitions(),
            berth -> berth.signal().partitionOf(berth.firstBlock()));
    return berths.zipPartitions(parcels, (empty, full) -> unpack(empty, full, tiling, firstMask));
  }

  private static Splits readers(TableIndex table, BitSet groups, int cores) {
    long[] weights = new long[table.groups().size()];
    groups.stream().forEach(group -> weights[group] = table.group(group).values());
    return new Splits(table, weights, cores, LIGHTEST_TASK, HEAVIEST_TASK);
  }

  private static TilePlacement place(Placed<SignalEntry> at, Tiling tiling, Cuts cuts) {
    return TilePlacement.of(at.item().label(), at.start(), tiling, cuts);
  }

  private static Iterator<Order> orders(
      SignalEntry signal, TilePlacement placement, Splits splits) {
    List<Order> orders = new ArrayList<>();
    for (RowSpan span : signal.spans()) {
      for (long first = span.first(), end; first < span.end(); first = end) {
        end = Math.min(span.end(), splits.endOfShare(span.group(), first));
        orders.add(new Order(placement, new RowSpan(span.group(), first, end, span.mixed())));
      }
    }
    return orders.iterator();
  }

  private static Iterator<Berth> berths(TilePlacement signal) {
    return signal.stretchStarts().stream().map(block -> new Berth(signal, block)).iterator();
  }

  private static Iterator<TileGroup> unpack(
      Iterator<Berth> berths, Iterator<Parcel> parcels, Tiling tiling, int firstMask) {
    Map<Long, TileGroup> byKey = new TreeMap<>();
    berths.forEachRemaining(
        berth ->
            byKey.put(
                berth.signal().key(),
                new TileGroup(berth.signal(), berth.firstBlock(), tiling, firstMask)));
    parcels.forEachRemaining(
        parcel -> parcel.unpack(key -> Objects.requireNonNull(byKey.get(key))));
    return byKey.values().iterator();
  }
}
