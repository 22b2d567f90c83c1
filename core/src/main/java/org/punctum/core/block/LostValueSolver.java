package org.punctum.core.block;

import java.util.List;
import org.punctum.core.block.BlockModel.Unknowns;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * Solves the Ψ blocks that lost values, a batch at a time. A linear fit is exact without noise.
 * Under noise, Fisher scoring then enforces |z|² = (Re z)² + (Im z)².
 */
final class LostValueSolver {
  private final BlockModel model;
  private final List<Samples> masks;
  private final double saturation;
  private final ComplexSamples entries;
  private final FisherScoring scoring;
  private final PartialFit partialFit;
  private final BlockBatch waiting;
  private final int[] places = new int[BlockBatch.CAPACITY];
  private final double[] values;
  private int unsolved;

  LostValueSolver(
      BlockModel model,
      List<Samples> masks,
      double saturation,
      ComplexSamples entries,
      FisherScoring scoring) {
    this.model = model;
    this.masks = masks;
    this.saturation = saturation;
    this.entries = entries;
    this.scoring = scoring;
    partialFit = model.partialFit();
    waiting = new BlockBatch(masks.size());
    values = new double[masks.size()];
  }

  /** Returns the number of entries that could not be solved, and were set to zero. */
  int solve(int[] blocks) {
    for (int block : blocks) {
      add(block);
    }
    flush();
    return unsolved;
  }

  private void add(int block) {
    BlockBatch.read(masks, block, saturation, values);
    BlockMatrix q = partialFit.fit(values);
    if (q.lost()) {
      put(block, Double.NaN, Double.NaN);
      return;
    }
    int slot = waiting.size++;
    places[slot] = block;
    double scale = startingScale(q);
    waiting.re[slot] = q.re() * scale;
    waiting.im[slot] = q.im() * scale;
    for (int m = 0; m < values.length; m++) {
      waiting.values[m][slot] = values[m];
    }
    if (waiting.size == BlockBatch.CAPACITY) {
      flush();
    }
  }

  /** z = Q21/r, unless noise over a weak anchor makes that far larger than Q22 allows. */
  private double startingScale(BlockMatrix q) {
    double most = 2 * Math.abs(q.q22()) + model.anchorIntensity();
    boolean wild = model.unknowns() == Unknowns.ENTRY && q.cross() > most * model.anchorIntensity();
    return wild ? Math.sqrt(most / q.cross()) : 1 / model.anchor();
  }

  private void flush() {
    if (model.unknowns() == Unknowns.ENTRY) {
      scoring.refineDamaged(model, waiting);
    }
    if (model.lifting().masks().stepped()) {
      waiting.clearUnchanging();
    }
    for (int i = 0; i < waiting.size; i++) {
      put(places[i], waiting.re[i], waiting.im[i]);
    }
    waiting.size = 0;
  }

  private void put(int block, double re, double im) {
    entries.set(block, re, im);
    if (!Double.isFinite(entries.re().get(block) + entries.im().get(block))) {
      entries.set(block, 0, 0);
      unsolved++;
    }
  }
}
