package org.punctum.job.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.punctum.job.picture.Charts.Axis;
import org.punctum.job.picture.Charts.Curve;
import org.punctum.job.picture.Charts.Point;
import org.punctum.testkit.SharedFiles;

class ChartsTest {
  @BeforeAll
  static void needsFonts() {
    if (!FontSupport.available()) {
      SharedFiles.skipUnlessRequired("a font");
    }
  }

  @Test
  void anErrorBarAddsInkOfItsCurvesColour() throws IOException {
    long plain = blue(plot(Point.of(10, 0)));
    assertThat(plain).isGreaterThan(200);
    assertThat(blue(plot(new Point(10, 0, -8, 8)))).isGreaterThan(plain + 200);
  }

  @Test
  void pointsThatTheAxesCannotHoldAreLeftOut() {
    assertThat(plot(Point.of(10, Double.NEGATIVE_INFINITY)))
        .isEqualTo(plot(Point.of(0, 3)))
        .isEqualTo(plot(Point.of(10, Double.NaN)));
  }

  private static byte[] plot(Point middle) {
    return Charts.png(
        "Error against light",
        Axis.logarithmic("photons a pixel"),
        Axis.linear("NMSE (dB)"),
        List.of(
            Curve.measured("poisson", List.of(Point.of(1, 10), middle, Point.of(1000, -10))),
            Curve.theory("Cramér–Rao bound", List.of(Point.of(1, 8), Point.of(1000, -11)))));
  }

  private static long blue(byte[] png) throws IOException {
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    return Arrays.stream(pixels).filter(rgb -> (rgb & 0xFF) - (rgb >> 16 & 0xFF) > 80).count();
  }
}
