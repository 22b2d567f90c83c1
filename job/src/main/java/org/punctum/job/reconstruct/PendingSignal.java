package org.punctum.job.reconstruct;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.table.QualityReader;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.SharedHadoop;
import scala.Tuple2;

/**
 * A signal that a result lacks, or holds from other rows than the table has now.
 *
 * @param previous the status of the row that it will replace
 */
@DefaultSerializer(JavaSerializer.class)
record PendingSignal(SignalEntry signal, @Nullable Status previous) implements Serializable {
  private static final long SIGNALS_A_TASK = 1 << 17;

  /** What the result says of a signal. */
  @DefaultSerializer(JavaSerializer.class)
  private record Done(long fingerprint, Status status) implements Serializable {}

  /** Returns the table's pending signals: all of them, if there is no result to continue. */
  static JavaRDD<PendingSignal> of(
      Engine engine, Catalog catalog, Inputs inputs, Optional<Snapshot> result) {
    JavaRDD<PendingSignal> all = catalog.signals().map(signal -> new PendingSignal(signal, null));
    return result.isEmpty()
        ? all
        : beside(result.get(), engine, all, inputs.fresh(catalog.table().inventory().files()));
  }

  /** Joins the table's signals with the result's quality rows, on the executors. */
  private static JavaRDD<PendingSignal> beside(
      Snapshot result, Engine engine, JavaRDD<PendingSignal> all, BitSet fresh) {
    long done = result.record().counts().values().stream().mapToLong(Long::longValue).sum();
    int partitions = Math.max(all.getNumPartitions(), Math.toIntExact(done / SIGNALS_A_TASK));
    return all.keyBy(pending -> pending.signal().id())
        .leftOuterJoin(done(engine, result.tableFiles(Table.QUALITY)), partitions)
        .flatMap(row -> row._2()._1().given(row._2()._2().orNull(), fresh).iterator())
        .mapPartitions(PendingSignal::inOrderOfId);
  }

  /**
   * A signal that has only lost files keeps its result, since archives move old files away. A
   * rejected one is tried again: the lost file may have been what was wrong with it.
   */
  private List<PendingSignal> given(@Nullable Done done, BitSet fresh) {
    if (done == null) {
      return List.of(this);
    }
    boolean stale =
        done.fingerprint() != signal.fingerprint()
            && (done.status() == Status.REJECTED
                || IntStream.of(signal.files()).anyMatch(fresh::get));
    return stale ? List.of(new PendingSignal(signal, done.status())) : List.of();
  }

  private static JavaPairRDD<String, Done> done(Engine engine, List<TableFile> quality) {
    SharedHadoop hadoop = engine.sharedHadoop();
    return PerFile.spread(engine, quality)
        .flatMapToPair(
            file -> {
              List<Tuple2<String, Done>> rows = new ArrayList<>();
              try (QualityReader reader = QualityReader.open(hadoop.get(), file)) {
                while (reader.nextRow()) {
                  Done done = new Done(reader.fingerprint(), reader.status());
                  rows.add(new Tuple2<>(reader.signalId(), done));
                }
              }
              return rows.iterator();
            });
  }

  /** A join's order varies from one attempt to the next, and the plans need it fixed. */
  private static Iterator<PendingSignal> inOrderOfId(Iterator<PendingSignal> any) {
    List<PendingSignal> sorted = new ArrayList<>();
    any.forEachRemaining(sorted::add);
    sorted.sort(Comparator.comparing(pending -> pending.signal().id()));
    return sorted.iterator();
  }
}
