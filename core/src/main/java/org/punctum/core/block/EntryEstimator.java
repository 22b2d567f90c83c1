package org.punctum.core.block;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.punctum.core.block.BlockModel.Unknowns;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/**
 * Finds the entry z of every Ψ block, with the anchor real and positive. All blocks go through the
 * vectorised kernels, where a lost value spoils only its own entry; those are then repaired. An
 * instance holds scratch arrays, and serves one thread.
 */
public final class EntryEstimator {
  private final double saturation;
  private final Chunk chunk;
  private final TopEigenvector eigenvector = new TopEigenvector();
  private final FloatEigenvector floatEigenvector = new FloatEigenvector();
  private final GaussianMl gaussianMl = new GaussianMl();
  private final FisherScoring scoring = new FisherScoring();
  private final double[] values;

  public EntryEstimator(int masks, double saturation) {
    this.saturation = saturation;
    chunk = new Chunk(masks);
    values = new double[masks];
  }

  /**
   * Writes an entry for each block, and returns how many could not be solved and are zero.
   *
   * @param level a typical intensity, by which floats are kept within range
   */
  public int solve(BlockModel model, double level, List<Samples> masks, ComplexSamples entries) {
    IntStream.Builder spoiled = IntStream.builder();
    if (saturation == Double.POSITIVE_INFINITY && FloatEigenvector.suits(model, level, masks)) {
      floatEigenvector.solve(model.lifting(), level, masks, entries, spoiled);
    } else {
      for (int from = 0; from < masks.get(0).length(); from += Chunk.CAPACITY) {
        chunk.load(masks, from, saturation);
        solveChunk(model);
        chunk.store(entries, from);
        reportSpoiled(from, entries.precision(), spoiled);
      }
    }
    int[] damaged = spoiled.build().toArray();
    return damaged.length == 0
        ? 0
        : new Repair(model, masks, saturation, entries, scoring).solve(damaged);
  }

  private void solveChunk(BlockModel model) {
    Lifting lifting = model.lifting();
    NoiseModel assumed = model.assumed();
    if (assumed != null && assumed.slope() == 0 && lifting.masks().kind() == MaskSet.Kind.PAPER) {
      gaussianMl.solve(lifting, model.anchor(), chunk);
      return;
    }
    if (lifting.masks().stepped()) {
      solveLinearly(model);
    } else {
      eigenvector.solve(lifting, chunk);
    }
    if (assumed != null && model.unknowns() == Unknowns.ENTRY) {
      scoring.refine(model, chunk);
    } else if (assumed != null && assumed.slope() > 0) {
      reweigh(model, assumed);
    }
  }

  /** z = Q21/r. */
  private void solveLinearly(BlockModel model) {
    chunk.combine(model.lifting().dual(Lifting.RE), chunk.re);
    chunk.combine(model.lifting().dual(Lifting.IM), chunk.im);
    double scale = 1 / model.anchor();
    for (int i = 0; i < chunk.size; i++) {
      chunk.re[i] *= scale;
      chunk.im[i] *= scale;
    }
  }

  /** Phase steps of an unknown reference are linear, so Fisher scoring is reweighted fitting. */
  private void reweigh(BlockModel model, NoiseModel assumed) {
    PartialFit fit = model.partialFit();
    for (int i = 0; i < chunk.size; i++) {
      chunk.valuesOf(i, values);
      BlockMatrix even = model.lifting().matrix(values);
      BlockMatrix weighted = even.lost() ? even : fit.refit(values, even, assumed);
      if (!weighted.lost()) {
        chunk.re[i] = weighted.re();
        chunk.im[i] = weighted.im();
      }
    }
  }

  private void reportSpoiled(int from, Precision precision, IntConsumer spoiled) {
    double most = precision == Precision.FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE;
    for (int i = 0; i < chunk.size; i++) {
      if (!(Math.abs(chunk.re[i]) + Math.abs(chunk.im[i]) <= most)) {
        spoiled.accept(from + i);
      }
    }
  }
}
