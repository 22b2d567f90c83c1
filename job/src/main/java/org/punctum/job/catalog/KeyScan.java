package org.punctum.job.catalog;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.datasets.intensity.IntensityRows;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Iterators;
import org.punctum.udfs.routing.Routing;

/** Reads the key columns of every row, and brings the keys of each signal together. */
record KeyScan(TableHandle table) implements Serializable {
  /** The most rows whose keys a task holds at once. */
  private static final long ROWS_AT_ONCE = 1 << 17;

  private static final long FEWEST_ROWS_A_TASK = 1 << 14;

  /** What opening a row group costs, and how many values are measured in that time, in rows. */
  private static final long ROWS_PER_OPENING = 500;

  private static final long VALUES_PER_ROW = 1 << 14;

  /** The rows that one task reads. */
  @DefaultSerializer(JavaSerializer.class)
  private record Share(List<RowSpan> spans) implements Serializable {}

  /** Returns one record for each signal. Within a partition they are in order of id. */
  JavaRDD<SignalKeys> run(Engine engine) {
    List<Share> shares = shares(engine.parallelism());
    JavaRDD<SignalKeys> sightings =
        engine
            .context()
            .parallelize(shares, shares.size())
            .flatMap(
                share -> {
                  OpenRowGroups open = table.open(0);
                  return Iterators.flatMap(
                      share.spans().iterator(), span -> read(open, span).iterator());
                });
    long rows = table.inventory().rows();
    long useful = Math.min(engine.parallelism(), rows / FEWEST_ROWS_A_TASK + 1);
    int partitions = Math.toIntExact(Math.max(useful, rows / ROWS_AT_ONCE + 1));
    return Routing.send(
            sightings, partitions, keys -> Math.floorMod(keys.id().hashCode(), partitions))
        .mapPartitions(KeyScan::merge);
  }

  private List<Share> shares(int parallelism) {
    TableIndex inventory = table.inventory();
    long[] weights =
        inventory.groups().stream()
            .mapToLong(group -> ROWS_PER_OPENING + group.rows() + group.values() / VALUES_PER_ROW)
            .toArray();
    Splits splits = new Splits(inventory, weights, parallelism, FEWEST_ROWS_A_TASK, 1 << 22);
    Map<Integer, Share> shares = new TreeMap<>();
    for (int group = 0; group < weights.length; group++) {
      long rows = inventory.group(group).rows();
      for (long first = 0, end; first < rows; first = end) {
        end = Math.min(Math.min(rows, first + ROWS_AT_ONCE), splits.endOfShare(group, first));
        shares
            .computeIfAbsent(splits.taskOf(group, first), task -> new Share(new ArrayList<>()))
            .spans()
            .add(new RowSpan(group, first, end, true));
      }
    }
    return List.copyOf(shares.values());
  }

  private Collection<SignalKeys> read(OpenRowGroups open, RowSpan span) {
    List<String> carried = List.copyOf(table.inventory().schema().carried().keySet());
    IntensityRows rows = open.rows(span.group());
    Map<String, SignalKeys> found = new HashMap<>();
    for (long row = span.first(); row < span.end(); row++) {
      found
          .computeIfAbsent(rows.id(row), id -> new SignalKeys(id))
          .add(rows, span.group(), row, carried);
    }
    return found.values();
  }

  private static Iterator<SignalKeys> merge(Iterator<SignalKeys> sightings) {
    Map<String, SignalKeys> byId = new TreeMap<>();
    sightings.forEachRemaining(keys -> byId.merge(keys.id(), keys, SignalKeys::merge));
    return byId.values().iterator();
  }
}
