package org.punctum.core.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.punctum.core.signal.Shape;

/** A circle in pixels. The middle of the first pixel is at row 0, column 0. */
public record Circle(double row, double column, double radius) implements Serializable {
  private static final int FEWEST_POINTS = 24;
  private static final int TRIMMINGS = 4;

  /** An outline is round if this share of it lies within 1 % of the radius, or one pixel. */
  private static final double ROUND = 0.8;

  private record Point(double row, double column) {}

  /** Returns the circle through the middles of an image's corner pixels. */
  static Circle around(Shape shape) {
    double row = (double) (shape.height() - 1) / 2;
    double column = (double) (shape.width() - 1) / 2;
    return new Circle(row, column, Math.max(0.5, Math.hypot(row, column)));
  }

  /** Returns a circle that holds a region, about the middle of its bounding box. */
  static Circle around(boolean[] region, int width) {
    List<Point> outline = outline(region, width, 0);
    var rows = outline.stream().mapToDouble(Point::row).summaryStatistics();
    var columns = outline.stream().mapToDouble(Point::column).summaryStatistics();
    Circle middle =
        new Circle(
            (rows.getMin() + rows.getMax()) / 2, (columns.getMin() + columns.getMax()) / 2, 0);
    double radius = outline.stream().mapToDouble(middle::offset).max().orElse(0);
    return new Circle(middle.row, middle.column, Math.max(0.5, radius));
  }

  /** Fits a region's outer edge, if that is round. The image's own border does not count. */
  static Optional<Circle> fitted(boolean[] region, int width) {
    int height = region.length / width;
    List<Point> edge = outline(region, width, 0.5);
    edge.removeIf(p -> p.row < 0 || p.column < 0 || p.row > height - 1 || p.column > width - 1);
    if (edge.size() < FEWEST_POINTS) {
      return Optional.empty();
    }
    Circle circle = through(edge);
    for (int round = 0; round < TRIMMINGS; round++) {
      double[] offsets = edge.stream().mapToDouble(circle::offset).sorted().toArray();
      circle = through(circle.near(edge, Math.max(1, 3 * offsets[offsets.length / 2])));
    }
    int onCircle = circle.near(edge, Math.max(1, circle.radius / 100)).size();
    boolean round = onCircle >= ROUND * edge.size() && circle.radius < Math.max(height, width);
    return round ? Optional.of(circle) : Optional.empty();
  }

  double distance(double atRow, double atColumn) {
    return Math.sqrt((atRow - row) * (atRow - row) + (atColumn - column) * (atColumn - column));
  }

  private double offset(Point point) {
    return Math.abs(distance(point.row, point.column) - radius);
  }

  private List<Point> near(List<Point> points, double tolerance) {
    return points.stream().filter(point -> offset(point) <= tolerance).toList();
  }

  /** Kåsa's fit: r² + c² is linear in r and c on a circle. */
  private static Circle through(List<Point> points) {
    DMatrixRMaj normal = new DMatrixRMaj(3, 3);
    DMatrixRMaj squares = new DMatrixRMaj(3, 1);
    for (Point point : points) {
      DMatrixRMaj terms = new DMatrixRMaj(new double[] {2 * point.row, 2 * point.column, 1});
      CommonOps_DDRM.multAddTransB(terms, terms, normal);
      CommonOps_DDRM.addEquals(squares, point.row * point.row + point.column * point.column, terms);
    }
    DMatrixRMaj fit = new DMatrixRMaj(3, 1);
    if (!CommonOps_DDRM.solve(normal, squares, fit)) {
      return new Circle(0, 0, Double.NaN);
    }
    double row = fit.get(0);
    double column = fit.get(1);
    return new Circle(row, column, Math.sqrt(fit.get(2) + row * row + column * column));
  }

  /** Returns both ends of the region in every row and column, moved outwards by a margin. */
  private static List<Point> outline(boolean[] region, int width, double margin) {
    int height = region.length / width;
    List<Point> points = new ArrayList<>();
    for (int line = 0; line < height + width; line++) {
      boolean isRow = line < height;
      int start = isRow ? line * width : line - height;
      int stride = isRow ? 1 : width;
      int first = 0;
      int last = (isRow ? width : height) - 1;
      while (first <= last && !region[start + first * stride]) {
        first++;
      }
      while (last > first && !region[start + last * stride]) {
        last--;
      }
      if (first <= last) {
        for (double end : new double[] {first - margin, last + margin}) {
          points.add(isRow ? new Point(line, end) : new Point(end, start));
        }
      }
    }
    return points;
  }
}
