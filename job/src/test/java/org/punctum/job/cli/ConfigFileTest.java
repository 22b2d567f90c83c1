package org.punctum.job.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.UsageException;
import org.punctum.testkit.DuckDb;

class ConfigFileTest {
  @TempDir Path folder;

  @Test
  void aFileCanDriveAWholeRun() throws IOException {
    Path input = DuckDb.write(Frames.runs(1, 9, 9), folder.resolve("in.parquet"));
    Path result = folder.resolve("result");
    Path config = write("input=%s\noutput=%s\noptics=reference\n".formatted(input, result), UTF_8);

    Commands.run("reconstruct", "--config", config).expect(0);

    Results.assertMatches(result, Frames.truth(1, 9, folder.resolve("truth.parquet")), 1e-25);
  }

  @Test
  void flagsWinOverTheirKeysAndOverRivalKeys() throws IOException {
    assertThat(added("anchor=3\nincremental=true\nplan=tiled", UTF_8, "--anchor=5", "--overwrite"))
        .containsExactly("--plan=tiled");
  }

  @Test
  void keysOfOtherCommandsAreLeftToThem() throws IOException {
    assertThat(added("photons=100\ncentered=false\nvariance=Yes", UTF_8))
        .containsExactly("--variance");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void textIsReadAsPeopleSaveIt(String charset) throws IOException {
    String text =
        """
        # Zürich
         Tile_Pixels = 53  # small

        --input: "März #1"\s
        output=hdfs\\://n/a\\d
        """
            .replace("\n", "\r\n");
    assertThat(added(text, Charset.forName(charset)))
        .containsExactly("--tile-pixels=53", "--input=März #1", "--output=hdfs://n/a\\d");
  }

  @Test
  void sparkKeysGoToSpark() throws IOException {
    assertThat(merge("spark.local.dir=/scratch", UTF_8).sparkSettings())
        .isEqualTo(Map.of("spark.local.dir", "/scratch"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          optcs=direct        | Did you mean optics?
          centered=maybe      | Use true or false
          anchor=1;anchor=2   | both '1' and '2'
          """)
  void mistakesNameTheFile(String lines, String message) {
    assertThatThrownBy(() -> merge(lines.replace(';', '\n'), UTF_8))
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll("run.properties", message);
  }

  private List<String> added(String text, Charset charset, String... flags) throws IOException {
    List<String> args = merge(text, charset, flags).args();
    return args.subList(2 + flags.length, args.size());
  }

  private ConfigFile.Merged merge(String text, Charset charset, String... flags)
      throws IOException {
    List<String> args = new ArrayList<>(List.of("reconstruct", "--config=" + write(text, charset)));
    args.addAll(List.of(flags));
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return ConfigFile.mergeInto(
        args, new Cli(nowhere, nowhere).parser().getSubcommands().get("reconstruct"));
  }

  private Path write(String text, Charset charset) throws IOException {
    return Files.writeString(folder.resolve("run.properties"), text, charset);
  }
}
