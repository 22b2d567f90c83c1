package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class UsageTest {
  static Set<String> commands() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return new Cli(nowhere, nowhere).parser().getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpHasExamples(String command) {
    String help = Commands.run(command, "--help").expect(0).out();
    assertThat(help.substring(help.indexOf("Example"))).contains("punctum " + command);
    assertThat(Commands.run("help", command).expect(0).out()).isEqualTo(help);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          reconstrct                                                    | Did you mean reconstruct?
          reconstruct --input a --output b --ancor 3                    | Did you mean --anchor?
          reconstruct --input a --ouput b                               | Did you mean --output?
          reconstruct --input a                                         | --output
          reconstruct --input a --output b --optics lens                | one of fourier, direct, reference
          reconstruct --input a --output b --anchor x                   | --anchor
          reconstruct --input a --output b --tile-pixels 0              | at least 1
          reconstruct --input a --output b --overwrite --incremental    | mutually exclusive
          reconstruct --input a --output b --plan tiled --estimator sdp | cannot use --plan tiled
          reconstruct --input a --output b --batch-signals 5            | needs --incremental
          reconstruct --input a --output b --config absent.properties   | absent.properties
          """)
  void wrongUsageIsExplained(String line, String message) {
    Commands.Outcome outcome = Commands.run(List.of(line.split(" "))).expect(2);
    assertThat(outcome.err()).contains(message);
    assertThat(outcome.out()).isEmpty();
  }

  @Test
  void aLogGetsOnlyOccasionalProgress() {
    StringWriter log = new StringWriter();
    AtomicLong clock = new AtomicLong();
    var display = new ProgressDisplays.Lines(new PrintWriter(log), clock::get);
    for (int second = 1; second <= 25; second++) {
      clock.set(Duration.ofSeconds(second).toNanos());
      display.show("Work", second, 25);
    }
    assertThat(log.toString().lines())
        .containsExactly("Work: 10 of 25 tasks done", "Work: 20 of 25 tasks done");
  }

  @Test
  void aTerminalGetsABarOnOneLine() {
    StringWriter screen = new StringWriter();
    new ProgressDisplays.Bar(new PrintWriter(screen)).show("Work", 1, 2);
    assertThat(screen.toString()).startsWith("\r").endsWith("#---------------] 50%");
  }
}
