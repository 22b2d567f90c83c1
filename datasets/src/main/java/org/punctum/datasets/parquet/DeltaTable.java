package org.punctum.datasets.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.text.PathNames;

/** The live files of a Delta table at its current version, found by replaying its log. */
final class DeltaTable {
  private static final int NEWEST_READER_VERSION = 3;

  /** Column mapping and deletion vectors are refused only where the table makes use of them. */
  private static final Set<String> KNOWN_FEATURES =
      Set.of(
          "columnMapping",
          "deletionVectors",
          "timestampNtz",
          "typeWidening",
          "v2Checkpoint",
          "vacuumProtocolCheck",
          "variantShredding",
          "variantType");

  private static final Pattern ABSOLUTE = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:/");

  private final Path root;
  private final NavigableMap<String, LiveFile> live = new TreeMap<>();
  private JsonNode protocol = MissingNode.getInstance();
  private JsonNode metadata = MissingNode.getInstance();

  /** A data file, with the values of the partition columns that it does not store. */
  record LiveFile(Path path, Map<String, String> partition, boolean hasDeletionVector) {}

  private DeltaTable(Path root) {
    this.root = root;
  }

  /** Reads the log, and refuses a table whose files do not mean just what they hold. */
  static DeltaTable read(Configuration conf, Path root) throws IOException {
    DeltaTable table = new DeltaTable(root);
    DeltaLog log = new DeltaLog(conf, root);
    for (FileStatus file : log.filesToReplay()) {
      for (String sidecar : table.replay(log, file)) {
        table.replay(log, log.sidecar(sidecar));
      }
    }
    table.requireSupported();
    return table;
  }

  /** Returns the live files at or below a path. The root also has those that lie elsewhere. */
  List<LiveFile> under(Path part) {
    if (part.equals(root)) {
      return List.copyOf(live.values());
    }
    LiveFile file = live.get(part.toString());
    return file != null
        ? List.of(file)
        : List.copyOf(live.subMap(part + "/", part + "/" + Character.MAX_VALUE).values());
  }

  /** The log names a file by a URI, which is usually relative. */
  private Path resolve(String uri) {
    String name = TableFiles.unescape(uri);
    try {
      return ABSOLUTE.matcher(uri).lookingAt() ? new Path(name) : PathNames.resolve(root, name);
    } catch (IllegalArgumentException e) {
      throw new FormatFault("an action has an impossible path");
    }
  }

  /**
   * Applies one file of the log, and returns the sidecars that it names. A commit may remove a file
   * and add it again in either order, so its additions take effect last.
   */
  private List<String> replay(DeltaLog log, FileStatus file) throws IOException {
    boolean isCommit = DeltaLog.isCommit(file);
    Map<String, LiveFile> added = new HashMap<>();
    List<String> sidecars = new ArrayList<>();
    log.read(
        file,
        action -> {
          if (action.hasNonNull("add")) {
            LiveFile data = liveFile(action.get("add"));
            added.put(data.path().toString(), data);
          } else if (action.hasNonNull("remove") && isCommit) {
            live.remove(resolve(pathOf(action.get("remove"))).toString());
          } else if (action.hasNonNull("protocol")) {
            protocol = action.get("protocol");
          } else if (action.hasNonNull("metaData")) {
            metadata = action.get("metaData");
          } else if (action.hasNonNull("sidecar")) {
            sidecars.add(resolve(pathOf(action.get("sidecar"))).getName());
          }
        });
    live.putAll(added);
    return sidecars;
  }

  private LiveFile liveFile(JsonNode add) {
    Map<String, String> partition = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> value : add.path("partitionValues").properties()) {
      if (!value.getValue().isNull() && !value.getValue().asText().isEmpty()) {
        partition.put(value.getKey(), value.getValue().asText());
      }
    }
    return new LiveFile(resolve(pathOf(add)), partition, add.hasNonNull("deletionVector"));
  }

  private static String pathOf(JsonNode action) {
    FormatFault.check(action.path("path").isTextual(), "an action has no path");
    return action.get("path").asText();
  }

  private void requireSupported() {
    int version = protocol.path("minReaderVersion").asInt();
    if (version < 1 || metadata.isMissingNode()) {
      throw UnreadableFile.because(
          new Path(root, DeltaLog.FOLDER).toString(),
          "lacks the Delta table's protocol or metadata. Copy the table again, with its whole log.");
    }
    if (version > NEWEST_READER_VERSION) {
      throw TableFormats.refusal(root, "is a Delta table of reader version " + version);
    }
    for (JsonNode feature : protocol.path("readerFeatures")) {
      if (!KNOWN_FEATURES.contains(feature.asText().replaceFirst("-preview$", ""))) {
        throw TableFormats.refusal(root, "is a Delta table with the feature " + feature.asText());
      }
    }
    String mapping = metadata.path("configuration").path("delta.columnMapping.mode").asText("none");
    if (!mapping.equalsIgnoreCase("none")) {
      throw TableFormats.refusal(root, "is a Delta table with column mapping");
    }
    if (live.values().stream().anyMatch(LiveFile::hasDeletionVector)) {
      throw TableFormats.refusal(root, "is a Delta table with deletion vectors");
    }
  }
}
