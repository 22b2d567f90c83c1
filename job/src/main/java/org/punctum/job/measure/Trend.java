package org.punctum.job.measure;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.punctum.core.text.Figures;
import org.punctum.job.picture.Scale;
import org.punctum.job.report.Html;

/**
 * One figure over a series of signals, in bounded memory. Neighbouring signals of a long series
 * share a point, which then spans their values. The statistics leave out doubtful maps.
 */
final class Trend {
  private static final int MOST_POINTS = 200;
  private static final int LEFT = 64;
  private static final int WIDTH = 400;
  private static final int HEIGHT = 120;

  private final long signals;
  private final Points sound;
  private final Points doubtful;
  private final Points errorBars;
  private long count;
  private double mean;
  private double squares;

  /** The lowest and the highest value at each point; NaN where there is none. */
  private record Points(double[] low, double[] high) {
    static Points empty(int count) {
      double[] none = new double[count];
      Arrays.fill(none, Double.NaN);
      return new Points(none, none.clone());
    }

    void add(int point, double from, double to) {
      low[point] = low[point] < from ? low[point] : from;
      high[point] = high[point] > to ? high[point] : to;
    }

    DoubleStream ends() {
      return DoubleStream.concat(Arrays.stream(low), Arrays.stream(high)).filter(Double::isFinite);
    }
  }

  Trend(long signals) {
    this.signals = signals;
    int points = (int) Math.min(signals, MOST_POINTS);
    sound = Points.empty(points);
    doubtful = Points.empty(points);
    errorBars = Points.empty(points);
  }

  /** Adds the figure of the signal with this number, from 0. */
  void add(long signal, double value, double sigma, boolean inDoubt) {
    if (!Double.isFinite(value)) {
      return;
    }
    int point = (int) (signal * sound.low.length / signals);
    (inDoubt ? doubtful : sound).add(point, value, value);
    if (!inDoubt) {
      if (Double.isFinite(sigma)) {
        errorBars.add(point, value - sigma, value + sigma);
      }
      double difference = value - mean;
      mean += difference / ++count;
      squares += difference * (value - mean);
    }
  }

  double mean() {
    return count == 0 ? Double.NaN : mean;
  }

  /** Returns the standard deviation of one signal's figure. */
  double scatter() {
    return count < 2 ? Double.NaN : Math.sqrt(squares / (count - 1));
  }

  double standardError() {
    return scatter() / Math.sqrt((double) count);
  }

  /** Returns a plot between the ids of the first and the last signal. */
  Html render(String name, String firstId, String lastId) {
    DoubleSummaryStatistics range =
        Stream.of(sound, doubtful, errorBars).flatMapToDouble(Points::ends).summaryStatistics();
    if (range.getCount() == 0) {
      return Html.NONE;
    }
    Scale scale = new Scale(range.getMin(), range.getMax());
    return Html.of(
        """
        <figure class="card"><h3>%s</h3><p class="note">%s</p>
        <svg class="trend" viewBox="0 -8 %d %d" role="img" aria-label="%1$s over the signals">
        <path class="frame" d="M%d 0v%dh%d"/>
        <text x="%d" y="4" text-anchor="end">%s</text><text x="%8$d" y="%6$d" text-anchor="end">%s</text>
        <path class="values" d="%s"/><path class="values" stroke-width="%d" d="%s"/>
        <path class="degraded" stroke-width="%12$d" d="%s"/></svg>
        <figcaption class="ends"><bdi>%s</bdi><bdi>%s</bdi></figcaption></figure>""",
        name,
        count < 2 ? "" : "mean " + label(mean, scatter()) + ", scatter " + Scale.label(scatter()),
        LEFT + WIDTH,
        HEIGHT + 16,
        LEFT,
        HEIGHT,
        WIDTH,
        LEFT - 6,
        label(scale.high(), scale.high() - scale.low()),
        label(scale.low(), scale.high() - scale.low()),
        path(errorBars, scale),
        sound.low.length > MOST_POINTS / 4 ? 2 : 6,
        path(sound, scale),
        path(doubtful, scale),
        firstId,
        lastId);
  }

  /** Returns a value with enough digits to show a difference. */
  static String label(double value, double difference) {
    if (!(difference > 1e-9 * Math.abs(value) && difference < Math.abs(value))) {
      return Scale.label(value);
    }
    return Figures.list(List.of(value), Math.max(0, 1 - (int) Math.floor(Math.log10(difference))));
  }

  private static String path(Points points, Scale scale) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < points.low.length; i++) {
      if (!Double.isNaN(points.low[i])) {
        path.append(
            String.format(
                Locale.ROOT,
                "M%.1f %.1fV%.1f",
                LEFT + (i + 0.5) * WIDTH / points.low.length,
                HEIGHT * (1 - scale.fraction(points.low[i])),
                HEIGHT * (1 - scale.fraction(points.high[i]))));
      }
    }
    return path.toString();
  }
}
