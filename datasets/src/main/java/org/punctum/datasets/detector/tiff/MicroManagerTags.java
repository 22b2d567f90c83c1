package org.punctum.datasets.detector.tiff;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;

/**
 * The indices that Micro-Manager gives each page. They are all that there is in an NDTiff file, and
 * in a stack whose acquisition stopped before its OME-XML was written.
 */
final class MicroManagerTags {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** An acquisition goes on in files that end in _1, _2 and so on. */
  private static final Pattern PART =
      Pattern.compile("(.*(?:MMStack|NDTiffStack).*?)(?:_\\d+)?(?:\\.ome)?\\.\\w+");

  private static final Map<String, String> KEYS =
      Map.of("position", "Position", "t", "Frame", "z", "Slice", "c", "Channel");

  private MicroManagerTags() {}

  /** Returns the table of some pages, unless their tags fail to tell them apart. */
  static Optional<PlaneTable> table(String fileName, int count, IntFunction<String> tags)
      throws IOException {
    SortedMap<String, String[]> labels = new TreeMap<>();
    for (int page = 0; page < count; page++) {
      for (Map.Entry<String, String> label : labels(tags.apply(page)).entrySet()) {
        labels.computeIfAbsent(label.getKey(), axis -> new String[count])[page] = label.getValue();
      }
    }
    List<long[]> indices = labels.values().stream().map(MicroManagerTags::indices).toList();
    FrameAxes axes =
        new FrameAxes(
            labels.keySet().stream().map(Axis::named).toList(),
            indices.stream().mapToLong(all -> Arrays.stream(all).max().orElse(0) + 1).toArray());
    long[] places = new long[count];
    Arrays.setAll(
        places, page -> axes.place(indices.stream().mapToLong(all -> all[page]).toArray()));
    if (axes.places() < count || Arrays.stream(places).distinct().count() < count) {
      return Optional.empty();
    }
    Matcher part = PART.matcher(fileName);
    boolean absolute =
        labels.values().stream().flatMap(Arrays::stream).allMatch(MicroManagerTags::isIndex);
    String image = absolute && part.matches() ? part.group(1) : "";
    return Optional.of(new PlaneTable(image, axes, LongStream.range(0, count).toArray(), places));
  }

  private static Map<String, String> labels(String tag) throws IOException {
    JsonNode json = JSON.readTree(tag.replace('\0', ' '));
    Map<String, String> labels = new HashMap<>();
    json.path("Axes")
        .fieldNames()
        .forEachRemaining(axis -> labels.put(axis, json.path("Axes").path(axis).asText()));
    if (labels.isEmpty()) {
      KEYS.forEach(
          (axis, key) ->
              labels.put(axis, json.path(key + "Index").asText(json.path(key).asText("0"))));
    }
    return labels;
  }

  /** Labels that are no indices, such as channels' names, are numbered as they first appear. */
  private static long[] indices(String[] labels) {
    if (Arrays.stream(labels).allMatch(MicroManagerTags::isIndex)) {
      return Arrays.stream(labels).mapToLong(Long::parseLong).toArray();
    }
    Map<String, Integer> numbers = new HashMap<>();
    Arrays.stream(labels).forEach(label -> numbers.putIfAbsent(label, numbers.size()));
    return Arrays.stream(labels).mapToLong(label -> numbers.getOrDefault(label, 0)).toArray();
  }

  private static boolean isIndex(@Nullable String label) {
    return label != null && label.matches("\\d{1,9}");
  }
}
