package org.punctum.datasets.parquet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.text.PathNames;

/**
 * The files of a Delta table's log, and the actions in them, as Delta's PROTOCOL.md defines them.
 *
 * <p>Delta Kernel reads the log through parquet-java and its Hadoop readers, which the launcher
 * does not ship, and would have to be shaded beside the Delta version of each cluster.
 */
final class DeltaLog {
  static final String FOLDER = "_delta_log";

  private static final Pattern COMMIT = Pattern.compile("00(\\d{18})\\.json");

  /** A checkpoint is one file, numbered parts, or one file that is named by a UUID. */
  private static final Pattern CHECKPOINT =
      Pattern.compile(
          "00(\\d{18})\\.checkpoint(?:\\.\\d{10}\\.(\\d{10})|\\.([^.]+))?\\.(?:parquet|json)");

  /** The fields that decide which files are live, and how they are to be read. */
  private static final List<String> CHECKPOINT_FIELDS =
      List.of(
          "add.path",
          "add.partitionValues",
          "add.deletionVector.storageType",
          "metaData.id",
          "metaData.configuration",
          "protocol.minReaderVersion",
          "protocol.readerFeatures",
          "sidecar.path");

  private final ObjectMapper json = new ObjectMapper();
  private final Configuration conf;
  private final Path folder;

  DeltaLog(Configuration conf, Path table) {
    this.conf = conf;
    folder = new Path(table, FOLDER);
  }

  /** Returns the newest complete checkpoint, if any, and then each later commit in order. */
  List<FileStatus> filesToReplay() throws IOException {
    NavigableMap<Long, FileStatus> commits = new TreeMap<>();
    NavigableMap<Long, List<FileStatus>> checkpoints = new TreeMap<>();
    Map<String, List<FileStatus>> partsFound = new HashMap<>();
    for (FileStatus file : TableFiles.fileSystem(conf, folder).listStatus(folder)) {
      Matcher commit = COMMIT.matcher(file.getPath().getName());
      Matcher checkpoint = CHECKPOINT.matcher(file.getPath().getName());
      if (commit.matches()) {
        commits.put(Long.valueOf(commit.group(1)), file);
      } else if (checkpoint.matches() && file.getLen() > 0) {
        String count = Objects.requireNonNullElse(checkpoint.group(2), "1");
        List<FileStatus> parts =
            partsFound.computeIfAbsent(
                checkpoint.group(1) + count + checkpoint.group(3), key -> new ArrayList<>());
        parts.add(file);
        if (parts.size() == Long.parseLong(count)) {
          checkpoints.put(Long.valueOf(checkpoint.group(1)), parts);
        }
      }
    }
    List<FileStatus> files = new ArrayList<>();
    long next = 0;
    if (!checkpoints.isEmpty()) {
      files.addAll(checkpoints.lastEntry().getValue());
      next = checkpoints.lastKey() + 1;
    }
    for (; commits.containsKey(next); next++) {
      files.add(commits.get(next));
    }
    if (files.isEmpty() || commits.ceilingKey(next) != null) {
      throw UnreadableFile.because(
          folder.toString(),
          "lacks version "
              + next
              + " of the Delta table. Copy the table again, with its whole log.");
    }
    return files;
  }

  /** Tells a commit from a checkpoint, whose removals only remember files that are long gone. */
  static boolean isCommit(FileStatus file) {
    return COMMIT.matcher(file.getPath().getName()).matches();
  }

  /** Returns a file in which a checkpoint keeps some of its actions. */
  FileStatus sidecar(String name) throws IOException {
    Path file = PathNames.resolve(folder, "_sidecars/" + name);
    return TableFiles.fileSystem(conf, file).getFileStatus(file);
  }

  /** Reads a file's actions. Those of a Parquet file come in the form that JSON gives them. */
  void read(FileStatus file, Consumer<JsonNode> actions) throws IOException {
    String path = file.getPath().toString();
    try {
      if (path.endsWith(".json")) {
        readJson(file.getPath(), actions);
      } else {
        readParquet(new TableFile(path, file.getLen(), 0, Map.of()), actions);
      }
    } catch (FormatFault | JsonProcessingException | CharConversionException e) {
      String detail = e instanceof FormatFault ? e.getMessage() : "it is not valid JSON";
      throw UnreadableFile.because(
          path, "is a damaged part of a Delta log: " + detail + ". Restore it.");
    }
  }

  private void readJson(Path file, Consumer<JsonNode> actions) throws IOException {
    try (InputStream in = TableFiles.fileSystem(conf, file).open(file);
        MappingIterator<JsonNode> lines = json.readerFor(JsonNode.class).readValues(in)) {
      FormatFault.check(lines.hasNextValue(), "it is empty");
      while (lines.hasNextValue()) {
        JsonNode action = lines.nextValue();
        FormatFault.check(action != null && action.isObject(), "a line is no action");
        actions.accept(action);
      }
    }
  }

  private void readParquet(TableFile file, Consumer<JsonNode> actions) {
    try (ParquetSource source = ParquetSource.open(conf, file)) {
      FormatFault.check(source.column("add").isPresent(), "it has no column 'add'");
      for (int group = 0; group < source.rowGroups(); group++) {
        if (source.rows(group) > 0) {
          readGroup(source, group, actions);
        }
      }
    }
  }

  private void readGroup(ParquetSource source, int group, Consumer<JsonNode> actions) {
    List<Field> fields =
        CHECKPOINT_FIELDS.stream()
            .map(name -> name.split("\\.", -1))
            .map(path -> new Field(path, source.fields(group, path)))
            .filter(field -> !field.cursors().isEmpty())
            .toList();
    FormatFault.check(!fields.isEmpty(), "it has no actions");
    for (long row = 0; row < source.rows(group); row++) {
      ObjectNode action = json.createObjectNode();
      fields.forEach(field -> field.readInto(action));
      actions.accept(action);
    }
    fields.forEach(field -> field.cursors().forEach(ScalarCursor::close));
  }

  /** A field of a checkpoint, with two cursors if it is a map. */
  private record Field(String[] path, List<ScalarCursor> cursors) {
    void readInto(ObjectNode action) {
      List<@Nullable Object> first = cursors.get(0).nextAll();
      List<@Nullable Object> second = cursors.size() > 1 ? cursors.get(1).nextAll() : first;
      FormatFault.check(first.size() == second.size(), "a map's keys and values do not pair up");
      if (first.isEmpty() || first.get(0) == null) {
        return;
      }
      ObjectNode parent = action;
      for (int i = 0; i < path.length - 1; i++) {
        parent = parent.get(path[i]) instanceof ObjectNode made ? made : parent.putObject(path[i]);
      }
      String name = path[path.length - 1];
      if (cursors.size() > 1) {
        ObjectNode map = parent.putObject(name);
        for (int i = 0; i < first.size(); i++) {
          map.put(String.valueOf(first.get(i)), Objects.toString(second.get(i), null));
        }
      } else if (cursors.get(0).column().isList()) {
        first.stream().map(String::valueOf).forEach(parent.putArray(name)::add);
      } else {
        parent.put(name, String.valueOf(first.get(0)));
      }
    }
  }
}
