package org.punctum.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher's own decisions in a checkout, with scripts standing in for Java and Maven. */
class LauncherIT {
  private static final String JAVA =
      """
      #!/bin/sh
      case $1 in
        -fullversion) echo "openjdk full version \\"${FAKE_VERSION:-17.0.1+2}\\"" >&2 ;;
        --describe-module) [ -z "${FAKE_JRE:-}" ] ;;
        *) printf '<%s>' "$@"; exit "${FAKE_EXIT:-0}" ;;
      esac
      """;
  private static final String MAVEN =
      """
      #!/bin/sh
      echo build >> ../builds
      [ ! -e core/src/main/broken ] || { echo "[ERROR] a symbol is missing"; exit 1; }
      sleep "${FAKE_SECONDS:-0}"
      printf %s "$PWD/pom.xml" | tee dist/target/job.classpath > dist/target/spark.classpath
      """;

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void makeCheckout() throws IOException {
    shell =
        Shell.in(folder)
            .with("JAVA_HOME", folder.resolve("tools"))
            .with("PATH", folder.resolve("tools/bin") + ":" + System.getenv("PATH"))
            .with("ROOT", Built.ROOT);
    shell.ok(
        """
        mkdir -p tools/bin 'check out/core/src/main'
        cp "$ROOT/punctum" 'check out'
        touch 'check out/pom.xml' 'check out/core/src/main/A.java'
        ln -s '../check out/punctum' tools/link
        ln -s tools/link punctum
        """);
    Files.writeString(folder.resolve("tools/bin/java"), JAVA).toFile().setExecutable(true);
    Files.writeString(folder.resolve("tools/bin/mvn"), MAVEN).toFile().setExecutable(true);
  }

  @Test
  void passesArgumentsAndExitCodeUntouched() {
    Shell.Outcome outcome = shell.with("FAKE_EXIT", 3).run("./punctum 'a b' '*' '' '$HOME'");
    assertThat(outcome.expect(3).out()).endsWith("cli.Main><a b><*><><$HOME>");
  }

  @Test
  void buildsOnlyWhenTheSourcesHaveChanged() {
    shell.ok("./punctum; touch 'check out/pom.xml'");
    assertThat(shell.run("./punctum").expect(0).err()).isEmpty();
    assertThat(builds()).isEqualTo(1);
    shell.ok("echo edit > 'check out/core/src/main/A.java'; ./punctum");
    assertThat(builds()).isEqualTo(2);
    shell.ok("rm 'check out/core/src/main/A.java'; ./punctum");
    assertThat(builds()).isEqualTo(3);
  }

  @Test
  void concurrentCallsShareOneBuild() {
    String out = shell.with("FAKE_SECONDS", 1).ok("./punctum x & ./punctum y & ./punctum z & wait");
    assertThat(out).contains("Main><x>", "Main><y>", "Main><z>");
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void neverRunsStaleCodeAfterAFailedBuild() {
    shell.ok("./punctum; touch 'check out/core/src/main/broken'");
    for (int attempt = 0; attempt < 2; attempt++) {
      Shell.Outcome outcome = shell.run("./punctum").expect(1);
      assertThat(outcome.out()).isEmpty();
      assertThat(outcome.err()).contains("a symbol is missing", "build.log");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "FAKE_VERSION, 11.0.2+9, is Java 11.0.2+9. Install Java 17",
    "FAKE_VERSION, 1.8.0_402-b06, is Java 1.8.0_402-b06. Install Java 17",
    "JAVA_HOME, /no/such/folder, which has no bin/java",
    "FAKE_JRE, yes, building needs a JDK"
  })
  void explainsAnUnsuitableJava(String variable, String value, String message) {
    assertThat(shell.with(variable, value).run("./punctum").expect(1).err())
        .contains(message)
        .hasLineCount(1);
  }

  @Test
  void explainsAMissingJavaOrMaven() {
    shell.ok(
        """
        mkdir bare
        for tool in cat cksum cut dirname find mkdir readlink sed sort touch; do
          printf '#!/bin/sh\\nexec "%s" "$@"' "$(command -v $tool)" > bare/$tool
          chmod +x bare/$tool
        done
        """);
    Shell bare = shell.with("PATH", folder.resolve("bare"));
    assertThat(bare.run("./punctum").expect(1).err()).contains("mvn was not found").hasLineCount(1);
    assertThat(bare.with("JAVA_HOME", "").run("./punctum").expect(1).err())
        .contains("Java was not found");
  }

  @ParameterizedTest
  @CsvSource({"1g, 1024", "2GB, 2048", "700m, 700"})
  void setsTheHeap(String memory, int megabytes) {
    assertThat(shell.with("PUNCTUM_MEMORY", memory).ok("./punctum"))
        .contains("<-Xmx" + megabytes + "m>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"4", "lots", "1.5g", "100m", "-1g", "g", "08g", "99999999999999999999g"})
  void refusesAnImpossibleHeap(String memory) {
    assertThat(shell.with("PUNCTUM_MEMORY", memory).run("./punctum").expect(2).err())
        .contains("PUNCTUM_MEMORY is '" + memory + "'");
  }

  private long builds() {
    return shell.ok("cat builds").lines().count();
  }
}
