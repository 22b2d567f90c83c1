package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.Window;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

/** Inputs that were once read or solved wrongly. Whatever else happens, no wrong signal is ok. */
class SharedFaultsTest {
  /** The rows that do not hold yet. The blank lines let each be deleted by itself. */
  private static final String PENDING =
      """






















      """;

  /** Its signal has the right values in the wrong shape, which it may if the run says so. */
  private static final String MAY_ASSUME = "shape-in-other-columns";

  private static final Pattern SAYS = Pattern.compile("says (.*)");

  private record Row(String name, List<String> flags, String mustBe, double maxNmse) {
    static Row parse(String line) {
      String[] cells = line.split("\t", -1);
      double nmse = cells[4].isEmpty() ? 0 : Double.parseDouble(cells[4]);
      return new Row(cells[0], List.of(cells[2].split(" ")), cells[3], nmse);
    }
  }

  private record Field(Shape shape, double[] re, double[] im) {}

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> faults() throws IOException {
    List<String> pending = PENDING.lines().toList();
    return Files.readAllLines(SharedFiles.path("faults/cases.tsv")).stream()
        .skip(1)
        .map(Row::parse)
        .filter(row -> !pending.contains(row.name()))
        .map(row -> dynamicTest(row.name(), () -> check(row)));
  }

  private void check(Row row) {
    Path files = SharedFiles.path("faults/" + row.name());
    Path result = folder.resolve(row.name());
    List<String> flags =
        row.flags().stream()
            .map(word -> Files.exists(files.resolve(word)) ? files.resolve(word).toString() : word)
            .toList();
    Commands.Outcome outcome = Commands.run("reconstruct", flags, "--output", result);
    outcome.expect(outcome.exitCode());
    boolean published = Files.exists(result.resolve("quality"));
    Map<String, Object> statuses = published ? Results.quality(result, "status") : Map.of();
    String said =
        (outcome.out() + outcome.err() + (published ? Results.quality(result, "reason") : ""))
            .replace(row.name(), "");

    List<Field> truths = truths(files.resolve("truth.npy"));
    Set<Field> found = new HashSet<>();
    boolean allRight = true;
    for (Map.Entry<String, Object> signal : statuses.entrySet()) {
      if (signal.getValue().equals("rejected")) {
        allRight = false;
        continue;
      }
      Field field = field(result, signal.getKey());
      Optional<Field> truth =
          truths.stream().min(Comparator.comparingDouble(each -> nmse(field, each, row)));
      double nmse = truth.map(each -> nmse(field, each, row)).orElse(Double.POSITIVE_INFINITY);
      allRight &= nmse <= row.maxNmse() && found.add(truth.orElseThrow());
      if (signal.getValue().equals("ok") && !row.name().equals(MAY_ASSUME)) {
        assertThat(nmse)
            .as("the NMSE of %s, which is ok, after:%n%s", signal.getKey(), said)
            .isLessThanOrEqualTo(row.maxNmse());
      }
      if (row.mustBe().contains("predicted within 3x")) {
        Object predicted = Results.quality(result, "predicted_nmse").get(signal.getKey());
        assertThat((Double) predicted).isBetween(nmse / 3, nmse * 3);
      }
    }

    boolean right = row.mustBe().startsWith("right") && allRight && found.size() == truths.size();
    Matcher says = SAYS.matcher(row.mustBe());
    boolean named = says.find() && Pattern.compile("(?i)" + says.group(1)).matcher(said).find();
    assertThat(right || named).as("%s, after:%n%s", row.mustBe(), said).isTrue();
  }

  /** Returns the error after the best factor that the row allows: any, a phase, or none. */
  private static double nmse(Field field, Field truth, Row row) {
    if (!field.shape().equals(truth.shape())) {
      return Double.POSITIVE_INFINITY;
    }
    double energy = 0;
    double trueEnergy = 0;
    double re = 0;
    double im = 0;
    for (int i = 0; i < field.re().length; i++) {
      energy += field.re()[i] * field.re()[i] + field.im()[i] * field.im()[i];
      trueEnergy += truth.re()[i] * truth.re()[i] + truth.im()[i] * truth.im()[i];
      re += field.re()[i] * truth.re()[i] + field.im()[i] * truth.im()[i];
      im += field.re()[i] * truth.im()[i] - field.im()[i] * truth.re()[i];
    }
    boolean anyFactor = row.mustBe().contains("up to a factor");
    boolean absolute = !anyFactor && row.flags().contains("reference");
    double divisor = anyFactor ? energy : Math.hypot(re, im);
    double a = absolute ? 1 : re / divisor;
    double b = absolute ? 0 : im / divisor;
    double error = 0;
    for (int i = 0; i < field.re().length; i++) {
      error += Math.pow(a * field.re()[i] - b * field.im()[i] - truth.re()[i], 2);
      error += Math.pow(a * field.im()[i] + b * field.re()[i] - truth.im()[i], 2);
    }
    return error / trueEnergy;
  }

  private static Field field(Path result, String id) {
    String sql =
        """
        select height, width, flatten(list(re::double[] order by "offset")) re,
               flatten(list(im::double[] order by "offset")) im
        from %s where signal_id::varchar = '%s' group by all""";
    var row = DuckDb.query(sql.formatted(DuckDb.table(result.resolve("signals")), id)).get(0);
    Shape shape =
        new Shape(
            ((Number) row.get("height")).longValue(), ((Number) row.get("width")).longValue());
    return new Field(shape, doubles(row.get("re")), doubles(row.get("im")));
  }

  private static double[] doubles(Object list) {
    return ((List<?>) list).stream().mapToDouble(value -> (Double) value).toArray();
  }

  private static List<Field> truths(Path file) {
    List<Field> truths = new ArrayList<>();
    if (Files.exists(file)) {
      var path = new org.apache.hadoop.fs.Path(file.toUri());
      try (FrameStack stack = FrameStack.open(new Configuration(false), path, null)) {
        Region whole = Region.of(stack.frameShape());
        for (long frame = 0; frame < stack.frameCount(); frame++) {
          int pixels = (int) whole.pixels();
          Field truth = new Field(whole.shape(), new double[pixels], new double[pixels]);
          stack.read(frame, whole, truth.re());
          stack.read(frame, whole, Window.Content.IMAGINARY, truth.im());
          truths.add(truth);
        }
      }
    }
    return truths;
  }
}
