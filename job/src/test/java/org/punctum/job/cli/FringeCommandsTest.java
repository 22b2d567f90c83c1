package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.testkit.Interferometer;

/** What the commands do with pictures of fringes, and what they say about them. */
class FringeCommandsTest {
  private static final int HEIGHT = 72;
  private static final int WIDTH = 100;

  @TempDir Path folder;

  @Test
  void bothPlansCalibrateAlikeAndEveryCommandShowsTheFit() throws IOException {
    Interferometer it = new Interferometer(HEIGHT, WIDTH, 6);
    it.phase = Interferometer.fringes(9, 0, 0);
    it.steps[1] = 70;
    it.exposures[3] = 1.2;
    it.tiltsAcross[2] = 25;
    it.tiltsDown[4] = -15;
    it.gamma = 0.6;
    writeGrey(it);
    String flags = "--phase-steps auto --pattern {signal}_{mask} --self-calibrate --variance";

    String summary = reconstruct("whole", flags + " --plan whole");
    reconstruct("tiled", flags + " --plan tiled --tile-pixels 777");

    Path whole = folder.resolve("whole");
    Path tiled = folder.resolve("tiled");
    Results.assertMatches(tiled, whole.resolve("signals"), 1e-12);
    assertThat(Results.quality(whole, "status")).containsEntry("a", "ok");
    String inspection = Commands.run("inspect", whole).expect(0).out();
    String page = report(whole);
    for (String column : List.of("phase_steps", "fitted_exposures", "fitted_tilts")) {
      String figures = (String) Results.quality(whole, column).get("a");
      assertThat(Results.quality(tiled, column)).containsEntry("a", figures);
      assertThat(List.of(summary, inspection, page.replace(", ", ",")))
          .allSatisfy(text -> assertThat(text).contains(figures));
    }
    assertThat(List.of(summary, inspection, page))
        .allSatisfy(text -> assertThat(text).containsPattern("gamma\\D+0\\.60"));
    assertThat(page)
        .contains("modulation of a", "residual of a", "carrier of 9.0 fringes across")
        .doesNotContain("tallest bar");
  }

  @Test
  void everyCommandSaysWhatWasNotChecked() throws IOException {
    Interferometer it = new Interferometer(HEIGHT, WIDTH, 4);
    it.phase = Interferometer.fringes(0.4, 0, 0);
    writeGrey(it);
    String summary = reconstruct("result", "--phase-steps 0,90,180,270");

    Path result = folder.resolve("result");
    assertThat(Results.quality(result, "status").values()).containsOnly("ok");
    assertThat(
            List.of(
                summary,
                Results.quality(result, "unchecked").toString(),
                Commands.run("inspect", result).expect(0).out(),
                report(result)))
        .allSatisfy(text -> assertThat(text).contains("too few fringes"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg"})
  void threeFramesWithOneClippedChannelAreDegraded(String format) throws IOException {
    writeColour(3, 200, format);
    assertThat(reconstruct("result", "--phase-steps 0,120,240"))
        .contains("1 degraded", "saturated");
  }

  @Test
  void aDarkDoesNotHideClipping() throws IOException {
    Interferometer it = new Interferometer(HEIGHT, WIDTH, 3);
    write(9, BufferedImage.TYPE_USHORT_GRAY, "png", i -> new double[] {20 + i * 7 % 13});
    Path dark = Files.move(folder.resolve("in/a_9.png"), folder.resolve("dark.png"));
    String flags = "--phase-steps 0,120,240 --dark " + dark;
    writeGrey(it);
    assertThat(reconstruct("unclipped", flags)).contains("1 ok");

    it.ceiling = 12_000;
    writeGrey(it);
    assertThat(reconstruct("clipped", flags)).contains("1 degraded", "saturated");
  }

  @Test
  void spareFramesStandInForAClippedChannel() throws IOException {
    writeColour(8, 130, "png");
    String steps = "--phase-steps 0,45,90,135,180,225,270,315";
    assertThat(reconstruct("unclipped", steps)).doesNotContain("saturated");

    writeColour(8, 190, "png");
    assertThat(reconstruct("repaired", steps)).contains("1 ok", "saturated");
    assertThat(reconstruct("kept", steps + " --saturation 255")).doesNotContain("saturated");
    assertThat((Double) only("repaired", "fringe_residual"))
        .isLessThan((Double) only("kept", "fringe_residual") / 1.5);
  }

  private Object only(String result, String column) {
    return Results.quality(folder.resolve(result), column).values().iterator().next();
  }

  private String reconstruct(String result, String flags) {
    List<String> words = List.of(("--optics reference " + flags).split(" "));
    return Commands.run(
            "reconstruct",
            "--input",
            folder.resolve("in"),
            "--output",
            folder.resolve(result),
            words)
        .expect(0)
        .out();
  }

  private static String report(Path result) throws IOException {
    Commands.run("report", "--result", result).expect(0);
    return Files.readString(result.resolve("report.html"));
  }

  private void writeGrey(Interferometer it) throws IOException {
    double[][] frames = it.record(1).frames();
    for (int m = 0; m < frames.length; m++) {
      double[] frame = frames[m];
      write(m, BufferedImage.TYPE_USHORT_GRAY, "png", i -> new double[] {frame[i]});
    }
  }

  /** The red channel has the given mean at the centre, and clips at 255. */
  private void writeColour(int count, double red, String format) throws IOException {
    Interferometer it = new Interferometer(HEIGHT, WIDTH, count);
    double[][] frames = it.record(2).frames();
    for (int m = 0; m < count; m++) {
      double[] frame = frames[m];
      write(
          m,
          BufferedImage.TYPE_INT_RGB,
          format,
          i -> {
            double light = frame[i] / it.photons;
            return new double[] {Math.min(red * light, 255), 60 * light, 30 * light};
          });
    }
  }

  private void write(int frame, int type, String format, IntFunction<double[]> pixels)
      throws IOException {
    BufferedImage image = new BufferedImage(WIDTH, HEIGHT, type);
    for (int i = 0; i < HEIGHT * WIDTH; i++) {
      image.getRaster().setPixel(i % WIDTH, i / WIDTH, pixels.apply(i));
    }
    Path file = Files.createDirectories(folder.resolve("in")).resolve("a_" + frame + "." + format);
    assertThat(ImageIO.write(image, format, file.toFile())).isTrue();
  }
}
