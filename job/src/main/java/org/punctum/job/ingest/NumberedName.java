package org.punctum.job.ingest;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.DetectorFile;

/**
 * A file's name as its numbers and the text around them.
 *
 * @param template the stem with a slash, which no name holds, for each number
 */
record NumberedName(String path, String template, List<Field> fields) {
  private static final String DATE = "(?:19|20)\\d\\d[-_.]?[01]\\d[-_.]?[0-3]\\d";
  private static final String TIME = "(?!000)[0-2]\\d[-_.:h]?[0-5]\\d[-_.:m]?[0-5]\\d\\d*";
  private static final String CLOCK =
      "(?<clock>(?:%s(?:[-_T ]?%s)?|\\d\\d[-:.h]\\d\\d[-:.m]\\d\\d|[1-9]\\d{9,})(?:\\.\\d+)?(?!\\d))"
          .formatted(DATE, TIME);
  private static final String FRACTION =
      "(?<!\\d[.,])\\d+[.,]\\d+(?:e-\\d\\d)?(?![.,]?\\d)|\\d+e-\\d\\d";
  private static final Pattern NUMBER = numbers(FRACTION + "|\\d+");
  private static final Pattern WHOLE_NUMBER = numbers("\\d+");
  private static final Pattern LABEL = Pattern.compile("(\\p{L}+)[-_= ]?$");
  private static final Pattern DEGREES = Pattern.compile("(?i)_?(deg|°).*");

  /**
   * One number of a name.
   *
   * @param label the word before it, or "phase" if it is in degrees
   * @param clock whether it is a date or a time of day
   */
  record Field(String label, BigDecimal value, boolean clock) {}

  /** A number as it is written, before the other names have shown what its hyphen means. */
  private record Written(String before, String sign, String digits, boolean clock, String rest) {
    BigDecimal magnitude() {
      return new BigDecimal(clock ? digits.replaceAll("[^\\d]", "") : digits.replace(',', '.'));
    }
  }

  private record Split(String path, List<Written> numbers, String end) {
    String template() {
      return numbers.stream().map(number -> number.before() + "/").collect(Collectors.joining())
          + end;
    }
  }

  /** Reads names together, since only they can tell a minus from a hyphen. */
  static List<NumberedName> parse(List<String> paths) {
    Map<String, NumberedName> parsed = new HashMap<>();
    for (List<Split> alike :
        paths.stream()
            .map(path -> split(path, NUMBER))
            .collect(Collectors.groupingBy(Split::template))
            .values()) {
      boolean pairs = columns(alike).anyMatch(NumberedName::isPairOfCounters);
      for (List<Split> splits :
          pairs
              ? alike.stream()
                  .map(name -> split(name.path(), WHOLE_NUMBER))
                  .collect(Collectors.groupingBy(Split::template))
                  .values()
              : List.of(alike)) {
        List<Boolean> signed = columns(splits).map(NumberedName::isSigned).toList();
        splits.forEach(name -> parsed.put(name.path(), of(name, signed)));
      }
    }
    return paths.stream().map(parsed::get).toList();
  }

  /** Orders names of one template by their numbers. */
  static int compare(NumberedName left, NumberedName right) {
    for (int i = 0; i < left.fields.size(); i++) {
      int order = left.fields.get(i).value().compareTo(right.fields.get(i).value());
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private static NumberedName of(Split name, List<Boolean> signed) {
    StringBuilder template = new StringBuilder();
    List<Field> fields = new ArrayList<>();
    for (Written number : name.numbers()) {
      boolean hasSign = signed.get(fields.size());
      template.append(number.before()).append(hasSign ? "" : number.sign()).append('/');
      Matcher word = LABEL.matcher(number.before());
      String label =
          DEGREES.matcher(number.rest()).matches() ? "phase" : word.find() ? word.group(1) : "";
      boolean negative = hasSign && number.sign().equals("-");
      BigDecimal value = negative ? number.magnitude().negate() : number.magnitude();
      fields.add(new Field(label, value, number.clock()));
    }
    return new NumberedName(name.path(), template + name.end(), fields);
  }

  /**
   * A hyphen that every name has after a word, as in scan-1, is no minus. Nor is one that parts
   * scan-1, scan-2 from scan1, scan2, which count from the same start.
   */
  private static boolean isSigned(List<Written> column) {
    Map<Boolean, Optional<BigDecimal>> least =
        column.stream()
            .collect(
                Collectors.partitioningBy(
                    number -> number.sign().equals("-"),
                    Collectors.mapping(
                        Written::magnitude, Collectors.minBy(BigDecimal::compareTo))));
    Optional<BigDecimal> hyphened = least.getOrDefault(true, Optional.empty());
    Optional<BigDecimal> plain = least.getOrDefault(false, Optional.empty());
    Written first = column.get(0);
    boolean afterWord = !first.before().matches(".*[-_= (\\[,]");
    if (plain.isEmpty()) {
      return !afterWord && column.stream().noneMatch(number -> number.digits().matches("0\\d+"));
    }
    boolean sameStart = hyphened.equals(plain) && plain.get().toString().matches("[01]");
    return !(afterWord && sameStart && column.stream().noneMatch(n -> n.sign().equals("+")));
  }

  /** Nobody writes the decimals 1.9 and 1.10 in one series. */
  private static boolean isPairOfCounters(List<Written> column) {
    return column.stream().anyMatch(number -> number.digits().matches("\\d+[.,][1-9]\\d*0"))
        && column.stream().anyMatch(number -> number.digits().matches("\\d+[.,][1-9]"));
  }

  private static Stream<List<Written>> columns(List<Split> alike) {
    return IntStream.range(0, alike.get(0).numbers().size())
        .mapToObj(i -> alike.stream().map(name -> name.numbers().get(i)).toList());
  }

  private static Split split(String path, Pattern pattern) {
    String stem = DetectorFile.stem(new Path(path));
    List<Written> numbers = new ArrayList<>();
    int from = 0;
    for (Matcher number = pattern.matcher(stem); number.find(); from = number.end()) {
      numbers.add(
          new Written(
              stem.substring(from, number.start()),
              number.group("sign"),
              number.group("digits"),
              number.group("clock") != null,
              stem.substring(number.end())));
    }
    return new Split(path, numbers, stem.substring(from));
  }

  private static Pattern numbers(String form) {
    return Pattern.compile("(?<sign>[-+]?)(?<digits>" + CLOCK + "|" + form + ")");
  }
}
