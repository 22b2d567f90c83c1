package org.punctum.job.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Main;
import org.punctum.testkit.SharedFiles;

/** Types the {@code ./punctum} lines of a page's sh blocks into a shell, in an empty folder. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ManualTest {
  private static final Pattern SHELL_BLOCK = Pattern.compile("(?ms)^ *```sh$(.*?)^ *```$");
  private static final Pattern COMMAND = Pattern.compile("\\s*(\\w+=\\S+ +)*\\./punctum .*");

  /** Stands in for the launcher, which would start a second build in the middle of this one. */
  private static final String LAUNCHER =
      """
      #!/bin/sh
      exec "$JAVA" -XX:TieredStopAtLevel=1 "@$OPTIONS" %s "$@"
      """
          .formatted(Main.class.getName());

  @TempDir Path folder;

  @Test
  void theReadmesCommandsWork() throws Exception {
    assertThat(follow("README.md")).contains("NMSE");
  }

  @Test
  void theTutorialLeadsFromFramesToPictures() throws Exception {
    follow("docs/tutorial.md");
    assertThat(folder.resolve("pictures/diatom.png")).isNotEmptyFile();
    assertThat(folder.resolve("result/report.html"))
        .content()
        .contains("data-status=\"ok\"")
        .containsPattern("predicted NMSE 3\\.0\\de-4");
  }

  @Test
  void theBenchPageLeadsFromAdviceToAResult() throws Exception {
    assertThat(follow("docs/bench.md")).contains("1 ok").doesNotContain("1 degraded");
    assertThat(folder.resolve("bench-masks/mask4.png")).isNotEmptyFile();
  }

  private String follow(String page) throws IOException, InterruptedException {
    Path launcher = Files.writeString(folder.resolve("punctum"), LAUNCHER);
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    List<String> commands = commands(Files.readString(SharedFiles.checkout().resolve(page)));
    assertThat(commands).isNotEmpty();
    StringBuilder printed = new StringBuilder();
    for (String command : commands) {
      printed.append(run(command));
    }
    return printed.toString();
  }

  private static List<String> commands(String markdown) {
    return SHELL_BLOCK
        .matcher(markdown)
        .results()
        .flatMap(block -> block.group(1).replace("\\\n", "").lines())
        .filter(COMMAND.asMatchPredicate())
        .toList();
  }

  private String run(String command) throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", command).directory(folder.toFile());
    shell
        .environment()
        .putAll(
            Map.of(
                "JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "OPTIONS", SharedFiles.checkout().resolve("conf/jvm.options").toString(),
                "CLASSPATH", System.getProperty("java.class.path")));
    int exitCode = shell.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();
    String printed = Files.readString(log);
    assertThat(exitCode).as("%s%n%s", command, printed).isZero();
    return printed;
  }
}
