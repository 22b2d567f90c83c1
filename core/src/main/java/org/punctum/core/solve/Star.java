package org.punctum.core.solve;

import org.jspecify.annotations.Nullable;
import org.punctum.core.audit.Audit;
import org.punctum.core.block.Chunk;
import org.punctum.core.block.EntryEstimator;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.Linearisation;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/** Solves tiles of Ψ, whose blocks all meet in the anchor and are otherwise independent. */
final class Star {
  private final Geometry geometry;
  private final double saturation;
  private final EntryEstimator estimator;
  private final double[] values;

  Star(Geometry geometry, int masks, double saturation) {
    this.geometry = geometry;
    this.saturation = saturation;
    estimator = new EntryEstimator(masks, saturation);
    values = new double[masks];
  }

  int masks() {
    return values.length;
  }

  /** Writes an entry for each block, and returns how many could not be solved. */
  int solve(Tile tile, Audit audit, ComplexSamples entries, @Nullable Samples variance) {
    if (variance != null) {
      Linearisation block = new Linearisation(audit.model().linearisedFor(audit.noise()));
      // An entry that was set to zero is wrong by all of its energy.
      double unsolved = audit.budget().ordinary().energy();
      for (int i = 0; i < tile.blocks(); i++) {
        Chunk.read(tile.masks(), i, saturation, values);
        variance.set(i, block.at(values) ? block.spread().variance(audit.noise()) : unsolved);
      }
    }
    return estimator.solve(audit.model(), audit.level(), tile.masks(), entries);
  }

  /** Makes room for the anchor among the tile's entries. */
  void insertAnchor(Tile tile, Audit audit, ComplexSamples entries, @Nullable Samples variance) {
    int at = (int) (geometry.setup().anchor() - tile.firstBlock());
    entries.copyTo(at, entries, at + 1, tile.blocks() - at);
    entries.set(at, audit.model().anchor(), 0);
    if (variance != null) {
      variance.copyTo(at, variance, at + 1, tile.blocks() - at);
      variance.set(at, anchorVariance(geometry, audit));
    }
  }

  /** The variance of r = √(mean Q11), or 0 if r was given. */
  static double anchorVariance(Geometry geometry, Audit audit) {
    if (geometry.setup().referenceIntensity() != null) {
      return 0;
    }
    double ofQ11 =
        audit.noise().variance(audit.level()) * audit.model().lifting().noiseGain(Lifting.Q11);
    long pooled = Math.max(geometry.blocks() - audit.damaged(), 1);
    return ofQ11 / (double) pooled / (4 * audit.model().anchorIntensity());
  }
}
