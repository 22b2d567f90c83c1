package org.punctum.datasets.store;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;

/** The stored form of a {@link RunRecord}. */
final class RecordFile {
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

  /** Returns the last committed record. Safe without the lock. */
  static Optional<RunRecord> read(Storage storage, Layout layout) throws IOException {
    // Twice, since a commit may move the record from one name to the other between two looks.
    Path next = layout.nextRecord();
    for (Path file : List.of(next, layout.record(), next, layout.record())) {
      try {
        return Optional.of(parse(storage.read(file), file));
      } catch (FileNotFoundException e) {
        // Try the other name.
      }
    }
    return Optional.empty();
  }

  private static RunRecord parse(byte[] bytes, Path file) throws IOException {
    try {
      JsonNode tree = JSON.readTree(bytes);
      int version = tree.path("formatVersion").asInt();
      if (version > RunRecord.FORMAT_VERSION) {
        throw new PunctumException(
            "%s has format %s, from Punctum %s. This release reads formats up to %s: upgrade it."
                .formatted(
                    Storage.show(file),
                    version,
                    tree.path("productVersion").asText(),
                    RunRecord.FORMAT_VERSION));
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

  /** These names get deleted one day, so none may lead anywhere else. */
  private static boolean belongs(@Nullable StagedFile file, Kind kind) {
    return file != null
        && kind.tables().contains(file.table())
        && Workspace.isFileName(file.name());
  }

  private static PunctumException damaged(Path file, @Nullable Throwable cause) {
    return new PunctumException(
        Storage.show(file)
            + " is damaged, or is not Punctum's run record. Restore it, or use another folder.",
        cause);
  }
}
