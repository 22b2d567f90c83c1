package org.punctum.job.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Stroke;
import java.awt.image.BufferedImage;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.punctum.core.contract.PunctumException;

/** Labelled line plots with error bars, as PNG. */
public final class Charts {
  private static final int WIDTH = 800;
  private static final int HEIGHT = 540;

  /** Okabe and Ito's colours, which stay apart under every common colour blindness. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x888888
  };

  private static final Stroke SOLID = new BasicStroke(1.8f);
  private static final Stroke DASHED =
      new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);

  private Charts() {}

  /** A value y at x, with an error bar from {@code low} to {@code high}. */
  public record Point(double x, double y, double low, double high) {
    public static Point of(double x, double y) {
      return new Point(x, y, y, y);
    }
  }

  /** A named line: solid with markers if it was measured, and dashed if it is theory. */
  public record Curve(String label, List<Point> points, boolean measured) {
    public static Curve measured(String label, List<Point> points) {
      return new Curve(label, points, true);
    }

    public static Curve theory(String label, List<Point> points) {
      return new Curve(label, points, false);
    }
  }

  /** An axis and its label. */
  public record Axis(String label, boolean logarithmic) {
    public static Axis linear(String label) {
      return new Axis(label, false);
    }

    public static Axis logarithmic(String label) {
      return new Axis(label, true);
    }

    private boolean holds(double value) {
      return Double.isFinite(value) && (!logarithmic || value > 0);
    }
  }

  /**
   * Returns the PNG of a plot. Points that the axes cannot hold, such as infinite ones, are left
   * out.
   *
   * @throws PunctumException if the machine has no fonts, so write the numbers first
   */
  public static byte[] png(String title, Axis x, Axis y, List<Curve> curves) {
    if (!FontSupport.available()) {
      throw new PunctumException("cannot draw the plot \"" + title + "\": " + FontSupport.REMEDY);
    }
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    curves.forEach(curve -> data.addSeries(series(curve, x, y)));
    XYPlot plot = new XYPlot(data, axis(x), axis(y), renderer(curves));
    plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    JFreeChart chart = new JFreeChart(title, FontSupport.bold(17), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(10, 6, 6, 16));
    chart.setTextAntiAlias(true);
    chart.getLegend().setItemFont(FontSupport.plain(13));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
    return Png.encode(chart.createBufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB, null));
  }

  private static YIntervalSeries series(Curve curve, Axis x, Axis y) {
    YIntervalSeries series = new YIntervalSeries(curve.label());
    for (Point point : curve.points()) {
      if (x.holds(point.x()) && y.holds(point.y())) {
        series.add(
            point.x(),
            point.y(),
            y.holds(point.low()) ? point.low() : point.y(),
            y.holds(point.high()) ? point.high() : point.y());
      }
    }
    return series;
  }

  private static XYErrorRenderer renderer(List<Curve> curves) {
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setCapLength(0);
    renderer.setErrorStroke(SOLID);
    renderer.setDefaultLinesVisible(true);
    renderer.setDrawSeriesLineAsPath(true);
    for (int i = 0; i < curves.size(); i++) {
      boolean measured = curves.get(i).measured();
      renderer.setSeriesPaint(i, new Color(COLOURS[i % COLOURS.length]));
      renderer.setSeriesStroke(i, measured ? SOLID : DASHED);
      renderer.setSeriesShapesVisible(i, measured);
    }
    return renderer;
  }

  private static ValueAxis axis(Axis spec) {
    ValueAxis axis = spec.logarithmic() ? logarithmic(spec.label()) : linear(spec.label());
    axis.setLabelFont(FontSupport.plain(14));
    axis.setTickLabelFont(FontSupport.plain(12));
    return axis;
  }

  private static ValueAxis linear(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setNumberFormatOverride(numbers());
    return axis;
  }

  private static ValueAxis logarithmic(String label) {
    LogAxis axis = new LogAxis(label);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setNumberFormatOverride(numbers());
    return axis;
  }

  private static DecimalFormat numbers() {
    return new DecimalFormat("#,##0.#########", DecimalFormatSymbols.getInstance(Locale.ROOT));
  }
}
