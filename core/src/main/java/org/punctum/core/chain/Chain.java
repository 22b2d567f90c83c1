package org.punctum.core.chain;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.punctum.core.audit.Audit;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.Chunk;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.block.PartialFit;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * Solves Φ, where an entry's phase is the sum of the turns of all links before it.
 *
 * <p>With Fourier optics the links close into a ring, whose turns should add up to nothing. The
 * likelihood is greatest if what they do add up to is taken back from each link in proportion to
 * its variance. The algebraic estimator keeps to the paper and leaves the last link out instead.
 * Under both, a link that is cut takes all of it, and so a ring survives one cut.
 */
public final class Chain {
  /** A Q21 within so many roundings of the block's values has no phase. */
  private static final double ROUNDINGS = 128;

  /** Nor has one below this share of them, which is what a transform in doubles leaves of zero. */
  private static final double DUST = 1e-12;

  private final Geometry geometry;
  private final Lifting lifting;
  private final double saturation;
  private final @Nullable NoiseModel assumed;
  private final PartialFit partialFit;
  private final double[] values;

  /** The noise {@code assumed} weighs the links; it is null for the algebraic estimator. */
  public Chain(
      Geometry geometry, Lifting lifting, double saturation, @Nullable NoiseModel assumed) {
    this.geometry = geometry;
    this.lifting = lifting;
    this.saturation = saturation;
    this.assumed = assumed;
    partialFit = PartialFit.free(lifting);
    values = new double[lifting.count()];
  }

  /** What solving one tile found. */
  public record Outcome(long lostEntries, Drift drift) {}

  public Stretch survey(long firstBlock, List<Samples> masks) {
    Stretch stretch = new Stretch();
    forEachLink(firstBlock, masks, stretch::add);
    return stretch;
  }

  /** Returns a joint for each stretch, or throws a {@link Rejection} if no link has any light. */
  public List<Joint> stitch(List<Stretch> inOrder) {
    List<Stretch> befores = new ArrayList<>();
    Stretch sum = new Stretch();
    for (Stretch stretch : inOrder) {
      befores.add(sum);
      sum = sum.then(stretch);
    }
    Stretch whole = sum;
    if (whole.energy == 0 && whole.last.q().lost()) {
      throw new Rejection(
          "no block has enough values left to be solved; phi needs four in each, so supply the"
              + " lost frame");
    }
    return befores.stream().map(before -> new Joint(before, whole)).toList();
  }

  /** Writes the first entry of each block, and after the last block of an open chain its second. */
  public Outcome solve(
      List<Samples> masks,
      Joint joint,
      Audit audit,
      ComplexSamples entries,
      @Nullable Samples variance) {
    Walk walk = new Walk(joint, geometry.spectral(), audit, entries, variance);
    long firstBlock = joint.before().links;
    forEachLink(firstBlock, masks, walk::cross);
    if (!geometry.spectral() && firstBlock + masks.get(0).length() == geometry.blocks()) {
      walk.end();
    }
    return walk.outcome();
  }

  private void forEachLink(long firstBlock, List<Samples> masks, Consumer<Link> action) {
    double tolerance = Math.max(ROUNDINGS * masks.get(0).precision().rounding(), DUST);
    for (int i = 0; i < masks.get(0).length(); i++) {
      boolean complete = Chunk.read(masks, i, saturation, values);
      BlockMatrix q = complete ? lifting.matrix(values) : partialFit.fit(values);
      action.accept(link(q, firstBlock + i == geometry.blocks() - 1, tolerance));
    }
  }

  private Link link(BlockMatrix q, boolean last, double tolerance) {
    if (q.lost()) {
      return Link.cut(BlockMatrix.LOST, 0);
    }
    double intensity = lifting.meanIntensity(q);
    double least = tolerance * q.trace();
    if (!(q.cross() > least * least + 1 / Link.ENDLESS)) {
      return Link.cut(q, intensity);
    }
    double weakness = 1 / q.cross();
    double slack = assumed != null ? assumed.variance(intensity) * weakness : last ? 1 : 0;
    return new Link(q, false, weakness, slack, intensity);
  }
}
