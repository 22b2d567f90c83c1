package org.punctum.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.testkit.SharedFiles;

/** The archive, unpacked outside the checkout in a path with a space, and run through a link. */
@Tag("slow")
class ArchiveIT {
  @TempDir static Path folder;
  private static Shell shell;

  @BeforeAll
  static void unpack() {
    shell = Shell.in(folder).with("ARCHIVE", Built.ROOT.resolve(Built.ARCHIVE));
    shell.ok(
        """
        mkdir 'my tools' bin
        tar -xzf "$ARCHIVE" -C 'my tools' --strip-components 1
        ln -s '../my tools/punctum' bin/punctum
        """);
  }

  @Test
  void reconstructsAMeasuredCellAndWritesItsReport() {
    reconstructMeasuredCell(shell, "../bin/punctum");
  }

  /** With relative paths, and with names that are not ASCII under the locale that cron gives. */
  static void reconstructMeasuredCell(Shell shell, String launcher) {
    Shell.Outcome outcome =
        shell
            .with("CASE", SharedFiles.path("cases/measured-cell"))
            .with("PUNCTUM", launcher)
            .with("LC_ALL", "C")
            .run(
                """
                cp -R "$CASE" 'my cell' && chmod -R u+w 'my cell' && cd 'my cell'
                result=$(printf 'r\\303\\251sult')
                "$PUNCTUM" reconstruct --input input --output "$result"
                "$PUNCTUM" compare --result "$result" --truth truth.parquet --max-nmse 0.0002
                "$PUNCTUM" report --result "$result"
                grep -q 'data:image/' "$result/report.html"
                mv "$result" result
                """)
            .expect(0);
    assertThat(outcome.err()).doesNotContainIgnoringCase("warn");
  }

  @Test
  void runsTheDemoQuietlyOnTheNewestJava() {
    Shell.Outcome outcome =
        shell.with("JAVA_HOME", Built.newestJdk()).run("bin/punctum demo --output demo").expect(0);
    assertThat(outcome.err()).doesNotContainIgnoringCase("warn");
    assertThat(folder.resolve("demo")).isDirectoryContaining("glob:**.png");
  }

  @Test
  void sharesClassesInTheBackgroundAndSurvivesLosingThem() {
    // Java 17 shares no class from a jar whose path has a space.
    shell.ok("cp -Rp 'my tools' plain");
    Shell caching = shell.with("PUNCTUM_CACHE", folder.resolve("my cache"));
    String version = "punctum " + Built.VERSION + "\n";
    assertThat(caching.ok("plain/punctum --version & plain/punctum --version; wait"))
        .isEqualTo(version + version);
    assertThat(
            caching.ok(
                """
                until ls 'my cache' | grep -q jsa && [ ! -d 'my cache/punctum-sharing' ]; do sleep 1; done
                ls 'my cache' | grep jsa
                """))
        .endsWith(".jsa\n")
        .hasLineCount(1);
    assertThat(
            caching
                .with("PUNCTUM_MEMORY", "1g")
                .with("PUNCTUM_JAVA_OPTS", "-Xlog:class+load")
                .ok("plain/punctum -V"))
        .contains("org.punctum.job.cli.Cli source: shared objects file");
    assertThat(
            caching
                .with("PUNCTUM_JAVA_OPTS", "-XX:StartFlightRecording=filename=run.jfr")
                .ok("plain/punctum demo --output recorded"))
        .contains("demo.png");
    caching.ok("for file in 'my cache'/*.jsa; do rm -f \"$file\"; echo junk > \"$file\"; done");
    assertThat(caching.run("plain/punctum --version")).isEqualTo(new Shell.Outcome(0, version, ""));
    assertThat(shell.with("PUNCTUM_CACHE", "/dev/null/cache").run("plain/punctum --version"))
        .isEqualTo(new Shell.Outcome(0, version, ""));
    assertThat(shell.ok("find plain -type f -newer plain/punctum")).isEmpty();
  }

  @Test
  void completesCommandsAndOptions() {
    String complete =
        """
        bash -c '. "my tools/completion/punctum.bash"
          COMP_LINE="$*"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
          _complete_punctum; echo "${COMPREPLY[@]}"' - punctum \
        """;
    assertThat(shell.ok(complete + "recon")).isEqualTo("reconstruct\n");
    assertThat(shell.ok(complete + "reconstruct --ens")).isEqualTo("--ensemble\n");
  }

  @Test
  void carriesItsSettingsAndNotices() {
    assertThat(shell.ok("cd 'my tools'; ls LICENSE NOTICE conf/jvm.options licenses/*"))
        .contains("JFreeChart.txt");
    assertThat(shell.ok("cat 'my tools/licenses/THIRD-PARTY.txt'"))
        .contains("spark-core")
        .doesNotContain("Unknown license");
  }

  @Test
  void theSparkJarHoldsNothingThatAClusterBrings() throws IOException {
    assertThat(entries(folder.resolve("my tools/lib/punctum-" + Built.VERSION + "-spark.jar")))
        .contains("META-INF/NOTICE", "org/punctum/job/cli/Main.class")
        .filteredOn(name -> name.endsWith(".class"))
        .allMatch(
            name ->
                name.matches(
                    "(org/punctum|org/jfree|picocli|com/twelvemonkeys|com/fulcrumgenomics)/.*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "datasets", "udfs", "job"})
  void librariesComeWithSourcesAndJavadoc(String module) throws IOException {
    String stem = "%s/target/punctum-%s-%s".formatted(module, module, Built.VERSION);
    assertThat(entries(Built.ROOT.resolve(stem + "-sources.jar")))
        .anyMatch(n -> n.endsWith(".java"));
    assertThat(entries(Built.ROOT.resolve(stem + "-javadoc.jar"))).contains("index.html");
  }

  private static List<String> entries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }
}
