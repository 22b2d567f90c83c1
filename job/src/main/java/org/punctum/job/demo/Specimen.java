package org.punctum.job.demo;

import java.util.List;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;

/**
 * A drawing of a diatom among glass beads. The shell absorbs light and shows in the amplitude. The
 * beads and the vortex only delay it, so a camera would not see them at all.
 */
final class Specimen {
  static final Shape SHAPE = new Shape(256, 256);

  private static final double SHELL_RADIUS = 0.6;
  private static final double EDGE = 0.008;

  private record Bead(double x, double y, double radius) {
    double delay(double atX, double atY) {
      double squared = radius * radius - Math.pow(atX - x, 2) - Math.pow(atY - y, 2);
      return Math.min(1, Math.max(0, squared) / (radius * radius)) * 45 * radius;
    }
  }

  private static final List<Bead> BEADS =
      List.of(
          new Bead(0.68, -0.68, 0.26),
          new Bead(-0.7, 0.66, 0.23),
          new Bead(0.72, 0.62, 0.15),
          new Bead(-0.62, -0.72, 0.13),
          new Bead(0.42, 0.82, 0.08),
          new Bead(-0.84, -0.42, 0.07));

  private Specimen() {}

  static ComplexSamples draw() {
    int side = (int) SHAPE.width();
    ComplexSamples field = ComplexSamples.allocate(Precision.DOUBLE, side * side);
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        double x = (2.0 * column + 1) / side - 1;
        double y = (2.0 * row + 1) / side - 1;
        double amplitude = amplitude(Math.hypot(x, y), Math.atan2(y, x));
        double phase = phase(x, y);
        field.set(row * side + column, amplitude * Math.cos(phase), amplitude * Math.sin(phase));
      }
    }
    return field;
  }

  private static double amplitude(double radius, double angle) {
    double outline = outline(angle);
    double pores = Math.cos(13 * angle + 16 * radius) + Math.cos(21 * angle - 26 * radius);
    double shell = 0.3 + 0.7 * step((pores - 0.5) * radius / 12);
    double rim = 1 - 0.75 * Math.exp(-Math.pow((radius - outline) / 0.022, 2));
    double inside = step(outline - radius);
    return rim * (inside * shell + (1 - inside) * 0.5);
  }

  private static double phase(double x, double y) {
    double radius = Math.hypot(x, y);
    double angle = Math.atan2(y, x);
    return radius < outline(angle)
        ? 3 * angle + 45 * radius * radius
        : BEADS.stream().mapToDouble(bead -> bead.delay(x, y)).sum();
  }

  private static double outline(double angle) {
    return SHELL_RADIUS * (1 + 0.05 * Math.cos(9 * angle));
  }

  /** Rises from 0 to 1 across about one pixel. */
  private static double step(double distance) {
    return 0.5 + 0.5 * Math.tanh(distance / EDGE);
  }
}
