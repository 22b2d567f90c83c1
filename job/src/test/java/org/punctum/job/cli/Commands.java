package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Stream;
import org.punctum.core.solve.Syntax;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Logs;
import org.punctum.job.engine.Progress;

/** Runs the command line in this JVM, on one Spark that all tests share. */
public final class Commands {
  private Commands() {}

  /** What a command returned and printed. */
  public record Outcome(int exitCode, String out, String err) {
    /** Asserts the exit code, and that no stack trace was shown. */
    public Outcome expect(int expected) {
      assertThat(exitCode).as("exit code after:%n%s%s", out, err).isEqualTo(expected);
      assertThat(err).doesNotContain("\tat ", "Unexpected failure");
      assertThat(out + err)
          .as("with every setting spelled as an option")
          .isEqualTo(Syntax.OPTIONS.spell(out + err));
      return this;
    }
  }

  /** Runs a command. Arguments are taken as text, and collections are spread out. */
  public static Outcome run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Arrays.stream(args)
            .flatMap(arg -> arg instanceof Collection<?> many ? many.stream() : Stream.of(arg))
            .map(String::valueOf)
            .toArray(String[]::new);
    int exitCode = new Cli(new PrintWriter(out), new PrintWriter(err)).run(words);
    return new Outcome(exitCode, out.toString(), err.toString());
  }

  /** Runs a command with all its tasks on Spark, however small they are. */
  public static Outcome runOnSpark(Object... args) {
    String before = System.setProperty(Engine.DRIVER_TASKS_KEY, "false");
    try {
      return run(args);
    } finally {
      System.setProperty(Engine.DRIVER_TASKS_KEY, before == null ? "true" : before);
    }
  }

  /** Returns an engine that runs small work on the driver, or else all work on the shared Spark. */
  public static Engine engine(boolean driverTasks) {
    Logs.configure(false);
    return Engine.onDemand(
        Map.of(Engine.DRIVER_TASKS_KEY, "" + driverTasks), Progress.Display.NONE);
  }

  /** Returns an engine on the shared Spark. */
  public static Engine engine() {
    Logs.configure(false);
    return Engine.onDemand(Map.of(), Progress.Display.NONE);
  }
}
