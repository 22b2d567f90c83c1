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
 * Finds the entry z of every Ψ block, with the anchor real and positive. The blocks go through the
 * chosen estimator in batches. A lost value makes only its own entry NaN, and {@link
 * LostValueSolver} then solves that block again. An instance holds scratch arrays, and serves one
 * thread.
 */
public final class BlockSolver {
  private final double saturation;
  private final BlockBatch batch;
  private final TopEigenvector eigenvector = new TopEigenvector();
  private final FloatEigenvector floatEigenvector = new FloatEigenvector();
  private final FloatPhaseSteps floatPhaseSteps = new FloatPhaseSteps();
  private final GaussianMl gaussianMl = new GaussianMl();
  private final FisherScoring scoring = new FisherScoring();
  private final double[] values;

  public BlockSolver(int masks, double saturation) {
    this.saturation = saturation;
    batch = new BlockBatch(masks);
    values = new double[masks];
  }

  public int masks() {
    return values.length;
  }

  /**
   * Writes an entry for each block, and returns how many could not be solved and are zero.
   *
   * @param level a typical intensity, by which floats are kept within range
   */
  public int solve(BlockModel model, double level, List<Samples> masks, ComplexSamples entries) {
    IntStream.Builder nonFinite = IntStream.builder();
    if (saturation == Double.POSITIVE_INFINITY && FloatEigenvector.suits(model, level, masks)) {
      floatEigenvector.solve(model.lifting(), level, masks, entries, nonFinite);
    } else if (saturation == Double.POSITIVE_INFINITY
        && FloatPhaseSteps.suits(model, level, masks)) {
      floatPhaseSteps.solve(model, masks, entries, nonFinite);
    } else {
      for (int from = 0; from < masks.get(0).length(); from += BlockBatch.CAPACITY) {
        batch.load(masks, from, saturation);
        solveBatch(model);
        batch.store(entries, from);
        reportNonFinite(from, entries.precision(), nonFinite);
      }
    }
    int[] damaged = nonFinite.build().toArray();
    return damaged.length == 0
        ? 0
        : new LostValueSolver(model, masks, saturation, entries, scoring).solve(damaged);
  }

  private void solveBatch(BlockModel model) {
    Lifting lifting = model.lifting();
    NoiseModel assumed = model.assumed();
    if (assumed != null && assumed.slope() == 0 && lifting.masks().kind() == MaskSet.Kind.PAPER) {
      gaussianMl.solve(lifting, model.anchor(), batch);
      return;
    }
    if (lifting.masks().stepped()) {
      solveLinearly(model);
    } else {
      eigenvector.solve(lifting, batch);
    }
    if (assumed != null && model.unknowns() == Unknowns.ENTRY) {
      scoring.refine(model, batch);
    } else if (assumed != null && assumed.slope() > 0) {
      reweigh(model, assumed);
    }
    if (lifting.masks().stepped()) {
      batch.clearUnchanging();
    }
  }

  /** z = Q21/r. */
  private void solveLinearly(BlockModel model) {
    batch.combine(model.lifting().dual(Lifting.RE), batch.re);
    batch.combine(model.lifting().dual(Lifting.IM), batch.im);
    double scale = 1 / model.anchor();
    for (int i = 0; i < batch.size; i++) {
      batch.re[i] *= scale;
      batch.im[i] *= scale;
    }
  }

  /** Phase steps of an unknown reference are linear, so Fisher scoring is reweighted fitting. */
  private void reweigh(BlockModel model, NoiseModel assumed) {
    PartialFit fit = model.partialFit();
    for (int i = 0; i < batch.size; i++) {
      batch.valuesOf(i, values);
      BlockMatrix even = model.lifting().matrix(values);
      BlockMatrix weighted = even.lost() ? even : fit.refit(values, even, assumed);
      if (!weighted.lost()) {
        batch.re[i] = weighted.re();
        batch.im[i] = weighted.im();
      }
    }
  }

  private void reportNonFinite(int from, Precision precision, IntConsumer nonFinite) {
    double most = precision == Precision.FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE;
    for (int i = 0; i < batch.size; i++) {
      if (!(Math.abs(batch.re[i]) + Math.abs(batch.im[i]) <= most)) {
        nonFinite.accept(from + i);
      }
    }
  }
}
