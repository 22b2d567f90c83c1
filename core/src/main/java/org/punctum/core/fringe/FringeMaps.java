package org.punctum.core.fringe;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.punctum.core.signal.Shape;

/**
 * Coarse pictures of how well a signal's frames fit, made from the sample. They are small enough to
 * be stored with its quality, so that a report needs no frames.
 *
 * @param modulation B/A of each cell, row-major; NaN where no pixel was solved
 * @param residual the root-mean-square residual of each cell, over the B of the lit pixels
 */
public record FringeMaps(int width, double[] modulation, double[] residual)
    implements Serializable {
  private static final int MOST_CELLS = 1024;
  private static final int PIXELS_IN_CELL = 8;

  /** A byte holds a value from 1e-4 to 4 on a logarithmic scale, or 0 for none. */
  private static final double LEAST = 1e-4;

  private static final double RATIO = Math.log(4 / LEAST) / 254;
  private static final Pattern TEXT = Pattern.compile("([1-9]\\d{0,3}):([A-Za-z0-9+/]*)");

  /** Solves the sample by a model. Without spare values the residuals are NaN. */
  public static FringeQuality summarize(FrameModel model, PixelSample all) {
    PixelSample sample = all.thinned(MOST_CELLS * PIXELS_IN_CELL);
    Shape shape = sample.shape();
    int cells = Math.max(1, Math.min(MOST_CELLS, sample.size() / PIXELS_IN_CELL));
    long side = Math.round(Math.sqrt(cells * (double) shape.height() / (double) shape.width()));
    int height = (int) Math.max(1, Math.min(side, Math.min(cells, shape.height())));
    int width = (int) Math.min(cells / height, shape.width());
    PixelBatch batch = PixelBatch.of(model, sample);
    double least = LitPixels.leastAmplitude(batch);
    Sums lit = new Sums();
    Sums[] sums = new Sums[width * height];
    Arrays.setAll(sums, cell -> new Sums());
    for (int i = 0; i < sample.size(); i++) {
      if (batch.solved(i)) {
        long row = sample.row(i) * height / shape.height();
        sums[(int) (row * width + sample.column(i) * width / shape.width())].add(batch, i);
        if (LitPixels.isLit(batch, i, least)) {
          lit.add(batch, i);
        }
      }
    }
    double amplitude = lit.amplitude / lit.count;
    // In the dark, B/A would be noise over noise.
    double dark = lit.mean / lit.count / 10;
    FringeMaps maps =
        new FringeMaps(
            width,
            Arrays.stream(sums)
                .mapToDouble(s -> s.amplitude / Math.max(s.mean, dark * s.count))
                .toArray(),
            Arrays.stream(sums).mapToDouble(s -> s.residual() / amplitude).toArray());
    return new FringeQuality(lit.amplitude / lit.mean, lit.residual() / amplitude, maps.text());
  }

  /** Reads {@link #text}, or returns nothing if it is not such a text. */
  public static Optional<FringeMaps> parse(String text) {
    Matcher parts = TEXT.matcher(text);
    if (!parts.matches() || parts.group(2).length() % 4 == 1) {
      return Optional.empty();
    }
    int width = Integer.parseInt(parts.group(1));
    byte[] bytes = Base64.getDecoder().decode(parts.group(2));
    if (bytes.length == 0 || bytes.length % (2 * width) != 0) {
      return Optional.empty();
    }
    double[] values = new double[bytes.length];
    Arrays.setAll(
        values,
        k -> bytes[k] == 0 ? Double.NaN : LEAST * Math.exp(((bytes[k] & 0xFF) - 1) * RATIO));
    int cells = values.length / 2;
    return Optional.of(
        new FringeMaps(
            width, Arrays.copyOf(values, cells), Arrays.copyOfRange(values, cells, 2 * cells)));
  }

  /** The width, a colon, and the bytes of both maps in Base64. */
  String text() {
    byte[] bytes = new byte[2 * modulation.length];
    for (int k = 0; k < bytes.length; k++) {
      double value = k < modulation.length ? modulation[k] : residual[k - modulation.length];
      double steps = Math.log(Math.max(value, LEAST) / LEAST) / RATIO;
      bytes[k] = (byte) (Double.isNaN(value) ? 0 : 1 + Math.round(Math.min(steps, 254)));
    }
    return width + ":" + Base64.getEncoder().withoutPadding().encodeToString(bytes);
  }

  private static final class Sums {
    int count;
    double mean;
    double amplitude;
    double squares;
    int freedom;

    void add(PixelBatch batch, int i) {
      count++;
      mean += batch.mean[i];
      amplitude += batch.amplitude(i);
      int spare = batch.freedom(i);
      if (spare > 0) {
        squares += batch.chiSquared(i) / batch.meanWeight(i);
        freedom += spare;
      }
    }

    double residual() {
      return Math.sqrt(squares / freedom);
    }
  }
}
