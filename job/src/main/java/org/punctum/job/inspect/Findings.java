package org.punctum.job.inspect;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.text.Plural;
import org.punctum.datasets.text.Printable;

/** Named facts, in order, and warnings. They print as one JSON object, or as text for people. */
public final class Findings {
  private static final int MOST_LINES = 40;
  private static final int DIGITS_SHOWN = 7;

  private final Map<String, @Nullable Object> facts = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable PunctumException failure;

  /** Adds a number, a text, a shape, a map of those, or a list of such maps. */
  void put(String name, @Nullable Object value) {
    facts.put(name, value);
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Warns of {@code count} things, if there are any. The {@code %s} stands for them. */
  void warn(long count, String noun, String warning) {
    if (count > 0) {
      warnings.add(warning.formatted(Plural.of(count, noun)));
    }
  }

  /** Records that the values cannot be read. What was found so far is still worth showing. */
  void fail(PunctumException cause) {
    failure = cause;
  }

  /** Throws the reason why the findings are incomplete, if there is one. */
  public void requireComplete() {
    if (failure != null) {
      throw failure;
    }
  }

  /** Returns a row of a list, from names and values in turn. */
  static Map<String, Object> row(Object... namesAndValues) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      row.put(namesAndValues[i].toString(), namesAndValues[i + 1]);
    }
    return row;
  }

  public String json() {
    Map<String, @Nullable Object> all = new LinkedHashMap<>(facts);
    all.put("warnings", warnings);
    if (failure != null) {
      all.put("error", failure.getMessage());
    }
    try {
      return new ObjectMapper().writeValueAsString(all);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String text() {
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    facts.forEach(
        (name, value) -> {
          String label = name.replace('_', ' ');
          for (String line : lines(value)) {
            lines.add("%-16s%s".formatted(label, Printable.line(line)));
            label = "";
          }
        });
    warnings.forEach(warning -> lines.add("Warning: " + Printable.line(warning)));
    return lines.toString();
  }

  private static List<String> lines(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + show(entry.getValue()))
          .toList();
    }
    if (!(value instanceof List<?> rows)) {
      return List.of(show(value));
    }
    List<String> lines = new ArrayList<>();
    for (Object row : rows.subList(0, Math.min(rows.size(), MOST_LINES))) {
      lines.add(
          ((Map<?, ?>) row)
              .values().stream().map(Findings::show).collect(Collectors.joining("  ")));
    }
    if (rows.size() > MOST_LINES) {
      lines.add("and " + (rows.size() - MOST_LINES) + " more, which --json lists");
    }
    return lines;
  }

  private static String show(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return new BigDecimal(number, new MathContext(DIGITS_SHOWN)).toString();
    }
    return value instanceof long[] shape ? Box.show(shape) : Objects.toString(value, "none");
  }
}
