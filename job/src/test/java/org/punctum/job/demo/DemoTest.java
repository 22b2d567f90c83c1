package org.punctum.job.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Main;
import org.punctum.job.picture.Figure.Panel;

class DemoTest {
  @TempDir Path folder;

  @Test
  void itPrintsTheErrorItPredictedAndCanBeRunAgain() throws IOException {
    String out = Commands.run("demo", "--output", folder).expect(0).out();
    double[] nmse =
        Pattern.compile("NMSE (\\S+)")
            .matcher(out)
            .results()
            .mapToDouble(m -> Double.parseDouble(m.group(1)))
            .toArray();
    assertThat(nmse[0]).isBetween(1e-4, 3e-3).isCloseTo(nmse[1], withinPercentage(15));

    byte[] picture = Files.readAllBytes(folder.resolve("demo.png"));
    assertThat(Commands.run("demo", "--output", folder).expect(0).out()).isEqualTo(out);
    assertThat(folder.resolve("demo.png")).hasBinaryContent(picture);
  }

  @Test
  void theErrorPanelIsFreeOfTheGlobalPhase() {
    List<Panel> panels = Demo.run().figure().rows().get(1).panels();
    assertThat(panels.get(4).label()).isEqualTo("Error");
    assertThat(Arrays.stream(panels.get(4).heatmap().values()).average().orElseThrow())
        .isBetween(0.5, 5.0);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aMachineWithoutFontsStillGetsThePicture() throws Exception {
    Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>");
    Path log = folder.resolve("log");
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Djava.awt.headless=true",
            "-Duser.home=" + folder,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "demo",
            "--output",
            folder.toString());
    command.environment().put("FONTCONFIG_FILE", noFonts.toString());
    int exitCode = command.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();

    assertThat(exitCode).as(Files.readString(log)).isZero();
    assertThat(log).content().contains("no labels", "fonts-dejavu-core").doesNotContain("\tat ");
    BufferedImage picture = ImageIO.read(folder.resolve("demo.png").toFile());
    int[] row =
        picture.getRGB(
            0, picture.getHeight() * 3 / 4, picture.getWidth(), 1, null, 0, picture.getWidth());
    assertThat(Arrays.stream(row).distinct().count()).isGreaterThan(100);
  }
}
