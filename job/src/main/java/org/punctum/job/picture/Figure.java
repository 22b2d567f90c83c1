package org.punctum.job.picture;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Shape;

/** Rows of labelled panels, each with its colour bar. Without fonts it is drawn unlabelled. */
public record Figure(String title, List<Row> rows) {
  private static final int MARGIN = 20;
  private static final int GAP = 14;
  private static final int WIDTH = 1024;
  private static final int TITLE_HEIGHT = 30;
  private static final int HEADING_HEIGHT = 34;
  private static final int LABEL_HEIGHT = 22;
  private static final int MIN_PANEL_HEIGHT = 48;
  private static final int MAX_PANEL_HEIGHT = 2000;
  private static final int BAR_HEIGHT = 9;
  private static final int BAR_SPACE = 32;
  private static final int AXIS_WIDTH = 40;
  private static final int AXIS_HEIGHT = 34;
  private static final int TICK = 4;
  private static final int TICK_SPACE = 50;
  private static final Color INK = new Color(0x1B1F24);

  /** The length of a pixel, in a unit. The middle of the first pixel is at 0. */
  public record Axes(double pixel, String unit) {
    /** Returns 1, 2 or 5 times a power of ten, which divides so many pixels into a few parts. */
    private double step(long pixels, int parts) {
      double least = pixel * Math.max(1, (double) pixels / parts);
      double power = Math.pow(10, Math.floor(Math.log10(least)));
      return DoubleStream.of(1, 2, 5, 10)
          .map(n -> n * power)
          .filter(step -> step >= least)
          .findFirst()
          .orElse(least);
    }
  }

  /** Panels of one signal side by side, under a heading. Only extreme shapes are stretched. */
  public record Row(String heading, Shape shape, List<Panel> panels, @Nullable Axes axes) {
    public Row(String heading, Shape shape, List<Panel> panels) {
      this(heading, shape, panels, null);
    }

    private int panelWidth() {
      return (WIDTH - 2 * MARGIN + GAP) / panels.size() - GAP - axisWidth();
    }

    private int axisWidth() {
      return axes == null ? 0 : AXIS_WIDTH;
    }

    private int axisHeight() {
      return axes == null ? 0 : AXIS_HEIGHT;
    }

    private int panelHeight() {
      long inProportion = panelWidth() * shape.height() / shape.width();
      return (int) Math.max(MIN_PANEL_HEIGHT, Math.min(MAX_PANEL_HEIGHT, inProportion));
    }

    private int height() {
      return HEADING_HEIGHT + LABEL_HEIGHT + panelHeight() + axisHeight() + BAR_SPACE;
    }
  }

  /** One picture, with the unit that stands under its colour bar. */
  public record Panel(String label, String unit, Heatmap heatmap) {}

  public byte[] png() {
    int height = 2 * MARGIN + TITLE_HEIGHT + rows.stream().mapToInt(Row::height).sum();
    BufferedImage image = new BufferedImage(WIDTH, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, WIDTH, height);
    canvas.setColor(INK);
    write(canvas, title, FontSupport.bold(21), MARGIN, MARGIN + 18, 0);
    int top = MARGIN + TITLE_HEIGHT;
    for (Row row : rows) {
      draw(canvas, row, top);
      top += row.height();
    }
    canvas.dispose();
    return Png.encode(image);
  }

  private static void draw(Graphics2D canvas, Row row, int top) {
    write(canvas, row.heading(), FontSupport.bold(15), MARGIN, top + HEADING_HEIGHT - 6, 0);
    int width = row.panelWidth();
    int pictureTop = top + HEADING_HEIGHT + LABEL_HEIGHT;
    int barTop = pictureTop + row.panelHeight() + row.axisHeight() + 5;
    int left = MARGIN;
    for (Panel panel : row.panels()) {
      left += row.axisWidth();
      if (row.axes() != null) {
        drawAxes(canvas, row, row.axes(), left, pictureTop);
      }
      write(canvas, panel.label(), FontSupport.plain(14), left, pictureTop - 6, 0);
      canvas.setRenderingHint(
          RenderingHints.KEY_INTERPOLATION,
          panel.heatmap().width() > width / 2
              ? RenderingHints.VALUE_INTERPOLATION_BILINEAR
              : RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR);
      canvas.drawImage(
          panel.heatmap().image(), left, pictureTop, width, row.panelHeight(), Color.GRAY, null);
      drawBar(canvas, panel, left, barTop, width);
      left += width + GAP;
    }
  }

  private static void drawAxes(Graphics2D canvas, Row row, Axes axes, int left, int top) {
    Font font = FontSupport.plain(12);
    int bottom = top + row.panelHeight();
    forEachTick(
        axes,
        row.shape().width(),
        row.panelWidth(),
        (label, x) -> {
          canvas.drawLine(left + x, bottom, left + x, bottom + TICK);
          write(canvas, label, font, left + x, bottom + TICK + 12, 0.5f);
        });
    forEachTick(
        axes,
        row.shape().height(),
        row.panelHeight(),
        (label, y) -> {
          canvas.drawLine(left - TICK, top + y, left, top + y);
          write(canvas, label, font, left - TICK - 2, top + y + 4, 1);
        });
    write(
        canvas,
        "x and y in " + axes.unit(),
        font,
        left + row.panelWidth() / 2,
        bottom + TICK + 27,
        0.5f);
  }

  /**
   * Gives each tick's label, and its place along a side of so many pixels that is drawn so long.
   */
  private static void forEachTick(
      Axes axes, long pixels, int drawn, BiConsumer<String, Integer> tick) {
    double step = axes.step(pixels, Math.max(1, drawn / TICK_SPACE));
    for (int n = 0; n * step / axes.pixel() <= pixels - 1; n++) {
      tick.accept(Scale.label(n * step), (int) ((n * step / axes.pixel() + 0.5) * drawn / pixels));
    }
  }

  private static void drawBar(Graphics2D canvas, Panel panel, int left, int top, int width) {
    canvas.drawImage(panel.heatmap().bar().image(), left, top, width, BAR_HEIGHT, null);
    Scale scale = panel.heatmap().scale();
    Font font = FontSupport.plain(12);
    int baseline = top + BAR_HEIGHT + 14;
    write(canvas, scale.lowLabel(), font, left, baseline, 0);
    write(canvas, panel.unit(), font, left + width / 2, baseline, 0.5f);
    write(canvas, scale.highLabel(), font, left + width, baseline, 1);
  }

  /** Writes text so that the fraction {@code align} of its width lies left of x. */
  private static void write(Graphics2D canvas, String text, Font font, int x, int y, float align) {
    if (FontSupport.available()) {
      canvas.setFont(font);
      canvas.drawString(text, x - align * canvas.getFontMetrics().stringWidth(text), (float) y);
    }
  }
}
