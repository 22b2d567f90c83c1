package org.punctum.job.source;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.intensity.IntensityFile;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;
import org.punctum.job.source.FrameIndex.RowGroup;

/** The row groups of an intensity table, as its files' footers list them. */
public record TableIndex(
    List<TableFile> files, List<RowGroup> groups, IntensitySchema schema, TableLayout layout)
    implements FrameIndex {

  private record NumberedFile(int number, TableFile file) implements Serializable {}

  /** One file's schema and row groups or, for a file that was skipped, why it has none. */
  private record FileContents(
      int number,
      @Nullable IntensitySchema schema,
      List<RowGroup> groups,
      @Nullable UnreadableFile fault)
      implements Serializable {}

  /**
   * Reads the footers, and refuses a table without rows.
   *
   * @param skipped is told of each corrupt file, if those are to be skipped
   */
  public static FrameIndex read(
      Engine engine,
      List<TableFile> files,
      TableLayout layout,
      boolean skipCorrupt,
      Consumer<UnreadableFile> skipped) {
    List<UnreadableFile> faults = new ArrayList<>();
    return readIfAnyRows(engine, files, layout, skipCorrupt, skipped.andThen(faults::add))
        .orElseThrow(() -> empty(files, faults));
  }

  static Optional<FrameIndex> readIfAnyRows(
      Engine engine,
      List<TableFile> files,
      TableLayout layout,
      boolean skipCorrupt,
      Consumer<UnreadableFile> skipped) {
    SharedHadoop hadoop = engine.sharedHadoop();
    List<NumberedFile> numbered =
        IntStream.range(0, files.size()).mapToObj(i -> new NumberedFile(i, files.get(i))).toList();
    List<FileContents> footers =
        new ArrayList<>(
            Splitter.of(engine)
                .spread(numbered, file -> Splitter.FILE_COST)
                .map(file -> read(hadoop.get(), file, layout, skipCorrupt))
                .collect());
    footers.sort(Comparator.comparingInt(FileContents::number));
    List<UnreadableFile> faults =
        footers.stream().map(FileContents::fault).filter(Objects::nonNull).toList();
    faults.forEach(skipped);
    return footers.stream()
        .filter(footer -> !footer.groups().isEmpty())
        .map(footer -> Objects.requireNonNull(footer.schema()))
        .reduce(IntensitySchema::merge)
        .map(
            schema ->
                new TableIndex(
                    List.copyOf(files),
                    footers.stream().flatMap(footer -> footer.groups().stream()).toList(),
                    schema,
                    layout));
  }

  @Override
  public long fingerprint(List<RowSpan> spans) {
    return IntStream.of(filesOf(spans))
        .mapToLong(file -> FrameIndex.fingerprint(files.get(file)))
        .sum();
  }

  @Override
  public FrameReader open(Configuration hadoop, long budget) {
    return new TableReader(hadoop, this, budget);
  }

  private static FileContents read(
      Configuration hadoop, NumberedFile listed, TableLayout layout, boolean skipCorrupt) {
    try (IntensityFile file = IntensityFile.open(hadoop, listed.file(), layout)) {
      List<RowGroup> groups =
          IntStream.range(0, file.rowGroups())
              .filter(group -> file.rowCount(group) > 0)
              .mapToObj(
                  group ->
                      new RowGroup(
                          listed.number(),
                          group,
                          file.rowCount(group),
                          file.valueCount(group),
                          file.rowCount(group)))
              .toList();
      return new FileContents(listed.number(), file.schema(), groups, null);
    } catch (UnreadableFile fault) {
      if (skipCorrupt && fault.isCorrupt()) {
        return new FileContents(listed.number(), null, List.of(), fault);
      }
      throw fault;
    }
  }

  private static PunctumException empty(List<TableFile> files, List<UnreadableFile> skipped) {
    if (!skipped.isEmpty()) {
      return new PunctumException("No rows can be read. " + skipped.get(0).getMessage());
    }
    String first = files.isEmpty() ? "The input" : PathNames.show(files.get(0).hadoopPath());
    String others = files.size() > 1 ? ", nor has any other file of the table" : "";
    return new PunctumException(
        "The table is empty: " + first + " has no rows" + others + ". Check --input.");
  }
}
