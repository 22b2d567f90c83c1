package org.punctum.core.fringe;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.fringe.FrameModel.Term;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/** Solves consecutive pixels of an image under a fitted {@link FrameModel}. */
public final class CalibratedSolver {
  private final FrameModel model;
  private final long width;
  private final double reference;
  private final BlockBatch blocks;
  private final PixelBatch batch;

  /** How far each frame's tilt turns the phase over so many columns. */
  private final double[][] turnCos;

  private final double[][] turnSin;

  /** Where each pixel's variance goes, with the noise and the variance of an unsolved pixel. */
  public record Variances(Samples into, NoiseModel noise, double unsolved) {}

  /** The entries are divided by {@code reference}, the amplitude of the reference. */
  public CalibratedSolver(FrameModel model, long width, double reference) {
    this.model = model;
    this.width = width;
    this.reference = reference;
    blocks = new BlockBatch(model.frames());
    batch = new PixelBatch(model, BlockBatch.CAPACITY);
    batch.tabulateResponse();
    turnCos = new double[model.frames()][BlockBatch.CAPACITY];
    turnSin = new double[model.frames()][BlockBatch.CAPACITY];
    for (int m = 0; m < model.frames(); m++) {
      double perColumn = perColumn(m);
      Arrays.setAll(turnCos[m], k -> Math.cos(perColumn * k));
      Arrays.setAll(turnSin[m], k -> Math.sin(perColumn * k));
    }
  }

  /** Writes an entry for each pixel, and returns how many could not be solved and are zero. */
  public int solve(
      long firstPixel,
      List<Samples> frames,
      double saturation,
      ComplexSamples entries,
      @Nullable Variances variances,
      @Nullable Samples mean) {
    int unsolved = 0;
    double scale = model.level() / (2 * reference);
    for (int from = 0; from < frames.get(0).length(); from += BlockBatch.CAPACITY) {
      blocks.load(frames, from, saturation);
      findShifts(firstPixel + from);
      batch.solve(blocks.values(), blocks.size());
      for (int i = 0; i < blocks.size(); i++) {
        if (batch.solved(i)) {
          blocks.set(i, scale * batch.inPhase[i], scale * batch.quadrature[i]);
        } else {
          blocks.set(i, 0, 0);
          unsolved++;
        }
      }
      blocks.clearUnchanging();
      blocks.store(entries, from);
      for (int i = 0; mean != null && i < blocks.size(); i++) {
        mean.set(from + i, batch.solved(i) ? model.level() * batch.mean[i] : Double.NaN);
      }
      for (int i = 0; variances != null && i < blocks.size(); i++) {
        variances.into.set(
            from + i,
            batch.solved(i)
                ? batch.misfit(i, reference).variance().variance(variances.noise)
                : variances.unsolved);
      }
    }
    return unsolved;
  }

  /** Cuts the batch into runs, in each of which the shifts are constant or grow evenly. */
  private void findShifts(long firstPixel) {
    Extent columns = model.columns();
    for (int at = 0, length; at < blocks.size(); at += length) {
      long column = (firstPixel + at) % width;
      boolean tilted = column >= columns.first() && column < columns.last();
      long end = tilted ? columns.last() : column < columns.first() ? columns.first() : width;
      length = (int) Math.min(blocks.size() - at, Math.min(end, width) - column);
      double y = model.rows().coordinate((firstPixel + at) / width);
      for (int m = 0; m < model.frames(); m++) {
        double shift = model.shift(m, columns.coordinate(column), y);
        if (tilted) {
          turn(m, shift - perColumn(m) * at, at, at + length);
        } else {
          Arrays.fill(batch.shiftCos[m], at, at + length, Math.cos(shift));
          Arrays.fill(batch.shiftSin[m], at, at + length, Math.sin(shift));
        }
      }
    }
  }

  private double perColumn(int m) {
    return model.get(Term.TILT_X, m) / model.columns().span();
  }

  /** Counts from the start of the batch, since a loop vectorises only with one index. */
  private void turn(int m, double shiftAtStart, int from, int to) {
    double cos = Math.cos(shiftAtStart);
    double sin = Math.sin(shiftAtStart);
    double[] byCos = turnCos[m];
    double[] bySin = turnSin[m];
    double[] intoCos = batch.shiftCos[m];
    double[] intoSin = batch.shiftSin[m];
    for (int k = from; k < to; k++) {
      intoCos[k] = cos * byCos[k] - sin * bySin[k];
      intoSin[k] = sin * byCos[k] + cos * bySin[k];
    }
  }
}
