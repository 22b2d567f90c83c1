package org.punctum.job.catalog;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.intensity.IntensityFile;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.SharedHadoop;

/** One file's schema and row groups or, for a file that was skipped, why it has none. */
@DefaultSerializer(JavaSerializer.class)
record FileFooter(
    @Nullable IntensitySchema schema, List<RowGroup> groups, @Nullable UnreadableFile fault)
    implements Serializable {
  /** Up to so many footers are read sooner on the driver than a Spark job starts. */
  private static final int FEW_FILES = 32;

  @DefaultSerializer(JavaSerializer.class)
  private record Listing(List<TableFile> files) implements Serializable {}

  static List<FileFooter> readAll(Engine engine, List<TableFile> files, boolean skipCorrupt) {
    List<Integer> numbers = IntStream.range(0, files.size()).boxed().toList();
    if (files.size() <= FEW_FILES) {
      return numbers.stream()
          .map(i -> read(engine.hadoop(), i, files.get(i), skipCorrupt))
          .toList();
    }
    SharedHadoop hadoop = engine.sharedHadoop();
    Broadcast<Listing> listing = engine.context().broadcast(new Listing(List.copyOf(files)));
    return engine
        .context()
        .parallelize(numbers, Math.max(engine.parallelism(), files.size() / 1000))
        .map(i -> read(hadoop.get(), i, listing.value().files().get(i), skipCorrupt))
        .collect();
  }

  private static FileFooter read(
      Configuration hadoop, int number, TableFile file, boolean skipCorrupt) {
    try (IntensityFile open = IntensityFile.open(hadoop, file)) {
      List<RowGroup> groups =
          IntStream.range(0, open.rowGroups())
              .mapToObj(g -> new RowGroup(number, g, open.rowCount(g), open.valueCount(g)))
              .filter(group -> group.rows() > 0)
              .toList();
      return new FileFooter(open.schema(), groups, null);
    } catch (UnreadableFile fault) {
      if (skipCorrupt && fault.isCorrupt()) {
        return new FileFooter(null, List.of(), fault);
      }
      throw fault;
    }
  }
}
