package org.punctum.core.solve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Geometry;
import org.punctum.core.sdp.SdpEstimator;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * Solves whole signals: the steps of {@link TileSolver} on one tile, then the inverse DFT. An
 * instance serves one thread, and reuses its buffers while the shape and precision stay the same.
 */
public final class SignalSolver {
  private final SolverSettings settings;
  private final Fourier fourier = new Fourier();
  private @Nullable Workspace workspace;

  public SignalSolver(SolverSettings settings) {
    this.settings = settings;
  }

  /**
   * Returns a solution that is valid until the next call, or throws a {@link Rejection}.
   *
   * @param framesAsStored one for each mask, which may be overwritten
   */
  public Solution solve(Shape shape, List<Samples> framesAsStored) {
    Geometry geometry = Geometry.of(settings.setup(), shape);
    requireFilled(geometry, framesAsStored);
    Workspace space = workspace(geometry, framesAsStored.get(0).precision());
    Tile tile = new Tile(0, space.inSolvingOrder(framesAsStored));
    Stitch stitch = space.tiles.stitch(List.of(space.tiles.survey(tile))).get(0);
    Samples variance = space.variance;
    Tally tally =
        space.tiles.solveInto(tile, stitch, space.entries, geometry.spectral() ? null : variance);
    Quality quality = space.tiles.assess(stitch, tally);
    if (settings.estimator() == Estimator.SDP) {
      quality =
          new Semidefinite(settings, geometry).replace(tile, space.entries, variance, quality);
    }
    ComplexSamples values = space.move(space.entries, geometry.positionOfEntry());
    if (geometry.spectral()) {
      fourier.inverse(shape, values);
      values = space.move(values, geometry.roll());
      for (int i = 0; variance != null && i < variance.length(); i++) {
        variance.set(i, quality.pixelVariance());
      }
    }
    return new Solution(values, variance, quality);
  }

  private static void requireFilled(Geometry geometry, List<Samples> frames) {
    for (Samples frame : frames) {
      if (frame.length() != geometry.blocks()) {
        throw new Rejection(
            "a frame has "
                + frame.length()
                + " values, where the shape "
                + geometry.shape()
                + " needs "
                + geometry.blocks());
      }
    }
  }

  private Workspace workspace(Geometry geometry, Precision precision) {
    if (workspace == null
        || !workspace.geometry.shape().equals(geometry.shape())
        || workspace.entries.precision() != precision) {
      workspace = null; // Frees the old buffers before the new ones are allocated.
      workspace = new Workspace(settings, geometry, precision);
    }
    return workspace;
  }

  /** The solver and the buffers for one shape and precision. */
  private static final class Workspace {
    final Geometry geometry;
    final TileSolver tiles;
    final ComplexSamples entries;
    final @Nullable Samples variance;
    private @Nullable Samples spare;

    Workspace(SolverSettings settings, Geometry geometry, Precision precision) {
      this.geometry = geometry;
      if (settings.estimator() == Estimator.SDP) {
        SdpEstimator.check(geometry);
      }
      tiles = new TileSolver(settings, geometry);
      int pixels = Math.toIntExact(geometry.shape().pixels());
      entries = ComplexSamples.allocate(precision, pixels);
      variance = settings.variance() ? precision.allocate(pixels) : null;
    }

    List<Samples> inSolvingOrder(List<Samples> frames) {
      IndexMap blockOfPosition = geometry.blockOfPosition();
      frames.forEach(frame -> move(frame, blockOfPosition));
      return frames;
    }

    ComplexSamples move(ComplexSamples values, IndexMap map) {
      move(values.re(), map);
      move(values.im(), map);
      return values;
    }

    /** Moves values in place. Only Fourier optics moves any, so all have the same length. */
    private void move(Samples values, IndexMap map) {
      if (map instanceof IndexMap.Identity) {
        return;
      }
      int length = values.length();
      if (spare == null) {
        spare = values.precision().allocate(length);
      }
      values.copyTo(0, spare, 0, length);
      for (int from = 0; from < length; ) {
        int run = (int) Math.min(map.runLength(from), length - from);
        spare.copyTo(from, values, (int) map.apply(from), run);
        from += run;
      }
    }
  }
}
