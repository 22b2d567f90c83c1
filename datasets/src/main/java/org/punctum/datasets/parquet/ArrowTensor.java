package org.punctum.datasets.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Arrow's {@code fixed_shape_tensor}. Parquet stores it as a plain list, and its shape stands only
 * in the Arrow schema that the writer leaves in the footer.
 *
 * @param sides the lengths of the axes, in the order in which they are stored
 * @param permutation for each axis as the user sees it, its place in {@code sides}
 */
public record ArrowTensor(List<Integer> sides, List<Integer> permutation) {
  static final String SCHEMA_KEY = "ARROW:schema";

  private static final String NAME = "arrow.fixed_shape_tensor";

  // The numbers of fields in Arrow's Message.fbs and Schema.fbs.
  private static final int MESSAGE_HEADER = 2;
  private static final int SCHEMA_FIELDS = 1;
  private static final int FIELD_NAME = 0;
  private static final int FIELD_METADATA = 6;
  private static final int PAIR_KEY = 0;
  private static final int PAIR_VALUE = 1;

  /** Returns a column's type, if the schema says that it is a tensor. */
  static Optional<ArrowTensor> find(String base64Schema, String column) {
    byte[] message = Base64.getMimeDecoder().decode(base64Schema);
    if (!new String(message, ISO_8859_1).contains(NAME)) {
      return Optional.empty();
    }
    ByteBuffer bytes = Buffers.wrap(message);
    // The message's length comes first, and since Arrow 0.15 a marker before that.
    int start = bytes.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES;
    FlatBuffer schema = new FlatBuffer(bytes, start).target().field(MESSAGE_HEADER).orElseThrow();
    for (FlatBuffer field : schema.tables(SCHEMA_FIELDS)) {
      if (field.text(FIELD_NAME).equals(column)) {
        Map<String, String> metadata = new HashMap<>();
        for (FlatBuffer pair : field.tables(FIELD_METADATA)) {
          metadata.put(pair.text(PAIR_KEY), pair.text(PAIR_VALUE));
        }
        return NAME.equals(metadata.get("ARROW:extension:name"))
            ? Optional.of(parse(metadata.getOrDefault("ARROW:extension:metadata", "")))
            : Optional.empty();
      }
    }
    return Optional.empty();
  }

  private static ArrowTensor parse(String json) {
    JsonNode type;
    try {
      type = new ObjectMapper().readTree(json);
    } catch (JsonProcessingException e) {
      throw new FormatFault("a tensor's description is not JSON");
    }
    List<Integer> sides = integers(type.path("shape"));
    double volume = sides.stream().mapToDouble(side -> side).reduce(1, (a, b) -> a * b);
    FormatFault.check(
        sides.stream().allMatch(side -> side > 0) && volume <= Integer.MAX_VALUE,
        "a tensor's shape is impossible");
    List<Integer> inOrder = IntStream.range(0, sides.size()).boxed().toList();
    List<Integer> permutation =
        type.hasNonNull("permutation") ? integers(type.get("permutation")) : inOrder;
    FormatFault.check(
        permutation.stream().sorted().toList().equals(inOrder),
        "a tensor's permutation does not fit its shape");
    return new ArrowTensor(sides, permutation);
  }

  private static List<Integer> integers(JsonNode array) {
    FormatFault.check(array.isArray(), "a tensor's description is incomplete");
    List<Integer> numbers = new ArrayList<>();
    for (JsonNode number : array) {
      FormatFault.check(number.isInt(), "a tensor's shape is impossible");
      numbers.add(number.intValue());
    }
    return numbers;
  }

  /**
   * A place in a FlatBuffer. These few lines stand in for Arrow's classes, which come with Spark
   * SQL and so are not in the launcher's class path.
   */
  private record FlatBuffer(ByteBuffer bytes, int at) {
    /** Follows the offset that is stored here. */
    FlatBuffer target() {
      return new FlatBuffer(bytes, at + bytes.getInt(at));
    }

    /** Returns the table, vector or string to which a field of this table refers. */
    Optional<FlatBuffer> field(int number) {
      int directory = at - bytes.getInt(at);
      int entry = (2 + number) * Character.BYTES;
      int offset = entry < bytes.getChar(directory) ? bytes.getChar(directory + entry) : 0;
      return offset == 0
          ? Optional.empty()
          : Optional.of(new FlatBuffer(bytes, at + offset).target());
    }

    String text(int number) {
      return field(number)
          .map(text -> UTF_8.decode(bytes.slice(text.at + Integer.BYTES, text.length())).toString())
          .orElse("");
    }

    List<FlatBuffer> tables(int number) {
      return field(number).map(FlatBuffer::elements).orElse(List.of());
    }

    private List<FlatBuffer> elements() {
      return IntStream.rangeClosed(1, length())
          .mapToObj(i -> new FlatBuffer(bytes, at + i * Integer.BYTES).target())
          .toList();
    }

    private int length() {
      int length = bytes.getInt(at);
      FormatFault.check(length >= 0 && length < bytes.limit() - at, "a length is impossible");
      return length;
    }
  }
}
