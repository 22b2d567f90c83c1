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

  /** Returns the last committed record. Safe without the lock. */
  static Optional<RunRecord> read(Storage storage, OutputLayout layout) throws IOException {
    for (int look = 1; ; look++) {
      List<Long> commits = OutputLayout.commits(storage.names(layout.root()));
      if (commits.isEmpty()) {
        return Optional.empty();
      }
      Path file = layout.record(commits.get(0));
      try {
        RunRecord record = parse(storage.read(file), file);
        if (record.commit() != commits.get(0)) {
          throw damaged(file, null);
        }
        return Optional.of(record);
      } catch (FileNotFoundException superseded) {
        if (look == MOST_LOOKS) {
          throw superseded;
        }
      }
    }
  }

  private static RunRecord parse(byte[] bytes, Path file) throws IOException {
    try {
      JsonNode tree = JSON.readTree(bytes);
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
