package org.punctum.datasets.store;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/** The stored form of a {@link RunRecord}. */
final class RecordFile {
  private static final int MOST_LOOKS = 5;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(SerializationFeature.INDENT_OUTPUT)
          .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
          .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private RecordFile() {}

  static byte[] json(Object value) throws IOException {
    return JSON.writeValueAsBytes(value);
  }

  static byte[] compactJson(Object value) throws IOException {
    return JSON.writer().without(SerializationFeature.INDENT_OUTPUT).writeValueAsBytes(value);
  }

  static InputLog.Entries entries(byte[] bytes, Path file) throws IOException {
    try {
      return JSON.readValue(bytes, InputLog.Entries.class);
    } catch (JacksonException e) {
      throw new PunctumException(
          PathNames.show(file) + " is damaged. Restore it, or redo the output with --overwrite.",
          e);
    }
  }

  /**
   * What a folder's records say.
   *
   * @param record the latest that is not torn
   * @param torn the commit of the latest record, if that is torn and has no spare; otherwise 0
   */
  record Found(Optional<RunRecord> record, long torn) {}

  /** Returns the last committed record. Safe without the lock. */
  static Optional<RunRecord> read(Storage storage, OutputLayout layout) throws IOException {
    Found found = find(storage, layout);
    if (found.record().isEmpty() && found.torn() > 0) {
      throw torn(layout, found.torn());
    }
    return found.record();
  }

  static Found find(Storage storage, OutputLayout layout) throws IOException {
    for (int look = 1; ; look++) {
      try {
        return lookOnce(storage, layout);
      } catch (FileNotFoundException superseded) {
        if (look == MOST_LOOKS) {
          throw superseded;
        }
      }
    }
  }

  static PunctumException torn(OutputLayout layout, long commit) {
    return new PunctumException(
        PathNames.show(layout.record(commit))
            + " is damaged: it is cut short, as after a power cut. Restore it, or make the output"
            + " again with --overwrite.");
  }

  private static Found lookOnce(Storage storage, OutputLayout layout) throws IOException {
    Set<String> names = storage.names(layout.root());
    long torn = 0;
    for (long commit : OutputLayout.commits(names)) {
      for (Path file : List.of(layout.record(commit), layout.spare(commit))) {
        Optional<JsonNode> tree =
            names.contains(file.getName()) ? unlessTorn(storage.read(file)) : Optional.empty();
        if (tree.isPresent()) {
          RunRecord record = parse(tree.get(), file);
          if (record.commit() != commit) {
            throw damaged(file, null);
          }
          return new Found(Optional.of(record), torn);
        }
      }
      torn = Math.max(torn, commit);
    }
    return new Found(Optional.empty(), torn);
  }

  /** A torn file is empty, cut short or partly zeros, and so is no JSON at all. */
  private static Optional<JsonNode> unlessTorn(byte[] bytes) {
    try {
      return Optional.of(JSON.readTree(bytes)).filter(tree -> !tree.isMissingNode());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static RunRecord parse(JsonNode tree, Path file) {
    try {
      int version = tree.path("formatVersion").asInt();
      if (version > RunRecord.FORMAT_VERSION) {
        throw new PunctumException(
            "%s has format %s, from Punctum %s. This release reads formats up to %s: upgrade it."
                .formatted(
                    PathNames.show(file),
                    version,
                    tree.path("productVersion").asText(),
                    RunRecord.FORMAT_VERSION));
      }
      if (version == 1) {
        addFieldsOfFormat2((ObjectNode) tree);
      }
      RunRecord record = version < 1 ? null : JSON.treeToValue(tree, RunRecord.class);
      if (record == null || !record.files().stream().allMatch(f -> belongs(f, record.kind()))) {
        throw damaged(file, null);
      }
      return record;
    } catch (JacksonException e) {
      throw damaged(file, e);
    }
  }

  /** The next commit writes format 2. Until then the stored record stays as it is. */
  private static void addFieldsOfFormat2(ObjectNode record) {
    record.put("forced", false);
    record.putArray("kept");
    record.putObject("names");
    record.putObject("lengths");
    List<JsonNode> inputs = new ArrayList<>(record.path("skipped").findValues("file"));
    record.path("inputs").forEach(inputs::add);
    record.path("origins").forEach(inputs::add);
    for (JsonNode input : inputs) {
      if (input instanceof ObjectNode fields) {
        fields.put("touched", input.path("modified").asLong());
        fields.put("checksum", "").put("settled", true).putArray("links");
      }
    }
  }

  /** These names get deleted one day, so none may lead anywhere else. */
  private static boolean belongs(@Nullable StagedFile file, OutputKind kind) {
    return file != null
        && kind.tables().contains(file.table())
        && Workspace.isFileName(file.name());
  }

  private static PunctumException damaged(Path file, @Nullable Throwable cause) {
    return new PunctumException(
        PathNames.show(file)
            + " is damaged, or is not Punctum's run record. Restore it, or use another folder.",
        cause);
  }
}
