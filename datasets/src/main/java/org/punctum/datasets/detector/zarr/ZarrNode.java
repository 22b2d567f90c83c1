package org.punctum.datasets.detector.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.text.PathNames;

/**
 * A group or an array of Zarr 2 or 3: a folder, with its metadata in JSON.
 *
 * @param folder what faults are reported for
 */
record ZarrNode(ByteSource folder, boolean isArray, JsonNode metadata, JsonNode attributes) {
  /** A root's metadata may repeat that of all its members. */
  private static final int MAX_JSON = 16 << 20;

  /** Python writes NaN and Infinity, which JSON lacks. */
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  static Optional<ZarrNode> at(OpenFiles files, Path path) {
    ByteSource folder = files.folder(path);
    return json(folder, "zarr.json")
        .map(
            json ->
                new ZarrNode(
                    folder,
                    !json.path("node_type").asText().equals("group"),
                    json,
                    json.path("attributes")))
        .or(() -> version2(folder, ".zarray"))
        .or(() -> version2(folder, ".zgroup"));
  }

  private static Optional<ZarrNode> version2(ByteSource folder, String name) {
    return json(folder, name)
        .map(
            json ->
                new ZarrNode(
                    folder,
                    name.equals(".zarray"),
                    json,
                    json(folder, ".zattrs").orElse(MissingNode.getInstance())));
  }

  private static Optional<JsonNode> json(ByteSource folder, String name) {
    return folder
        .files()
        .find(PathNames.resolve(folder.path(), name))
        .map(file -> file.guard(() -> parse(file)));
  }

  private static JsonNode parse(ByteSource file) throws IOException {
    // A tree takes many times the room of its text.
    if (file.size() > Math.min(MAX_JSON, Runtime.getRuntime().maxMemory() / 64)) {
      throw FileFault.that("has %s bytes, too many for Zarr's metadata.".formatted(file.size()));
    }
    try {
      JsonNode json = JSON.readTree(file.read(0, file.size()).array());
      FileFault.check(json.isObject(), "it is no JSON object");
      return json;
    } catch (JsonProcessingException e) {
      throw FileFault.damaged("it is not valid JSON");
    }
  }

  /** Returns a list of whole numbers, such as a shape. */
  static long[] numbers(JsonNode list) {
    FileFault.check(list.isArray() && list.size() <= 32, "its metadata lack a shape");
    long[] numbers = new long[list.size()];
    for (int i = 0; i < numbers.length; i++) {
      JsonNode number = list.get(i);
      FileFault.check(
          number.isIntegralNumber() && number.canConvertToLong() && number.asLong() >= 0,
          "its metadata have an impossible shape");
      numbers[i] = number.asLong();
    }
    return numbers;
  }

  int version() {
    int version = metadata.path("zarr_format").asInt();
    FileFault.check(version == 2 || version == 3, "its metadata name no known version of Zarr");
    return version;
  }

  /** Returns OME-Zarr's attribute of this name, which moved into {@code ome} with version 0.5. */
  JsonNode ome(String name) {
    return (attributes.has("ome") ? attributes.path("ome") : attributes).path(name);
  }
}
