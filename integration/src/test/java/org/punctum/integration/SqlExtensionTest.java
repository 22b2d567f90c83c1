package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.testkit.SharedFiles;

/** The manual's queries, given only the jar and the extension's name, beside the job. */
class SqlExtensionTest {
  private static final Punctum PUNCTUM = new Punctum(Backend.LOCAL);

  @ParameterizedTest
  @ValueSource(strings = {"3.5", "4.3"})
  void theManualsQueriesGiveTheJobsResult(String line) throws Exception {
    Path folder = Scratch.folder("sql");
    List<String> optics = List.of("fourier", "direct");
    for (String each : optics) {
      List<Object> setup = List.of("--optics", each);
      Path frames = folder.resolve(each);
      PUNCTUM
          .run(
              "simulate",
              setup,
              "--signals",
              3,
              "--shape",
              "33x40",
              "--snr",
              25,
              "--output",
              frames)
          .expect(0);
      PUNCTUM.run("reconstruct", setup, "--input", frames, "--output", frames + "-job").expect(0);
    }

    String tiled = "SELECT signal_id, 33 height, 40 width, segment.* FROM (" + documented(1) + ")";
    List<String> arguments =
        Punctum.words(
            List.of("--master", "local[1]", "--jars", Spark.punctumJar()),
            List.of("--conf", "spark.sql.extensions=org.punctum.udfs.sql.PunctumSql"),
            List.of("--conf", "spark.sql.shuffle.partitions=2", "--conf", "spark.ui.enabled=false"),
            List.of("--class", SqlScript.class.getName(), applicationJar(folder)),
            statements(folder.resolve("fourier"), documented(0)),
            statements(folder.resolve("direct"), tiled));
    try (Child script = Spark.install(line).start("SparkSubmit", Child.LOOPBACK, arguments)) {
      assertThat(script.exitCode()).as(script::log).isZero();
    }

    for (String each : optics) {
      Path frames = folder.resolve(each);
      assertThat(
              PUNCTUM
                  .run(
                      "compare",
                      "--result",
                      frames + "-sql",
                      "--truth",
                      frames + "-job",
                      "--max-nmse",
                      0)
                  .expect(0))
          .contains("Compared 3 of 3 signals.");
    }
  }

  private static List<String> statements(Path frames, String query) {
    return List.of(
        "CREATE OR REPLACE TEMP VIEW intensities USING parquet OPTIONS (path '" + frames + "')",
        "INSERT OVERWRITE DIRECTORY '" + frames + "-sql' USING parquet " + query);
  }

  private static String documented(int query) throws IOException {
    String manual = Files.readString(SharedFiles.checkout().resolve("docs/sql.md"));
    String block = manual.split("```sql\n", -1)[query + 1];
    return block.substring(0, block.indexOf("```"));
  }

  private static Path applicationJar(Path folder) throws IOException {
    Path jar = folder.resolve("application.jar");
    String name = SqlScript.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        InputStream code = SqlScript.class.getResourceAsStream("/" + name)) {
      out.putNextEntry(new JarEntry(name));
      code.transferTo(out);
    }
    return jar;
  }
}
