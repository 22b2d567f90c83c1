package org.punctum.core.solve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Geometry;
import org.punctum.core.sdp.SdpEstimator;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * Reconstructs whole signals, by the method of Pohl, Yang and Boche, "Phase Retrieval from Low-Rate
 * Samples" (2014). An instance serves one thread, and reuses its buffers while the shape and the
 * precision stay the same.
 */
public final class SignalSolver {
  private final SolverSettings settings;
  private final Fourier fourier = new Fourier();
  private @Nullable Workspace workspace;

  /** A whole signal, row-major, with each pixel's variance and mean intensity if wanted. */
  public record Solution(
      Shape shape,
      ComplexSamples values,
      @Nullable Samples variance,
      @Nullable Samples mean,
      Quality quality) {
    /** A signal whose frames are no fringes, and so have no mean. */
    public Solution(
        Shape shape, ComplexSamples values, @Nullable Samples variance, Quality quality) {
      this(shape, values, variance, null, quality);
    }

    /** A signal whose error is spread evenly over its pixels. */
    static Solution withEvenVariance(
        Shape shape, ComplexSamples values, boolean wanted, Quality quality) {
      Samples variance = wanted ? values.precision().allocate(values.length()) : null;
      if (variance != null) {
        variance.fill(quality.pixelVariance());
      }
      return new Solution(shape, values, variance, quality);
    }
  }

  public SignalSolver(SolverSettings settings) {
    this.settings = settings;
  }

  /**
   * Returns a solution that is valid until the next call, or throws a {@link Rejection}. The
   * sections are the paper's, and the steps are those of its algorithm.
   *
   * @param frames one for each mask, as the detector stored them; they may be overwritten
   */
  public Solution solve(Shape shape, List<Samples> frames) {
    Geometry geometry = checkedGeometry(shape, frames);
    Bench bench = settings.setup().bench();
    if (bench != null) {
      return BenchSolver.solve(settings, bench, shape, frames, fourier);
    }
    if (settings.setup().twoRamps()) {
      return PhiGridSolver.solve(settings, shape, frames, fourier);
    }
    Workspace work = workspace(geometry, frames.get(0).precision());
    TileSolver solver = work.solver;

    // Section 3.1, step 1: each position in the frames measures one block of two entries.
    Tile blocks = work.splitIntoBlocks(frames);
    // Section 3.2: the anchor is in every block, so all of them together give its amplitude.
    PooledEstimate anchor = solver.estimateAnchor(blocks);
    // Section 3.1, steps 2 and 3: each block's matrix Q, and its top eigenvector.
    TileSolver.SolvedBlocks solved =
        solver.solveBlocks(blocks, anchor, work.entries, work.entryVariance());
    // Section 3.1, step 4: the entry that blocks share fixes their relative phases.
    SolvedTile entries = solved.stitchPhases();
    // Section 4: the noise in the frames predicts the error of the result.
    Quality quality = solver.assess(anchor, entries.totals());
    if (settings.estimator() == Estimator.SDP) {
      // Section 5: the semidefinite program, for the noise level that was just measured.
      quality =
          new SdpSolver(settings, work.geometry)
              .replace(blocks, work.entries, work.variance, quality);
    }
    // Section 3.2: behind a lens, the entries are the signal's spectrum.
    return work.geometry.spectral()
        ? inverseDft(work, quality)
        : new Solution(shape, work.entries, work.variance, entries.mean(), quality);
  }

  private Solution inverseDft(Workspace work, Quality quality) {
    work.move(work.entries, work.geometry.positionOfEntry());
    fourier.inverse(work.geometry.shape(), work.entries);
    work.move(work.entries, work.geometry.roll());
    if (work.variance != null) {
      // The transform spreads each entry's error evenly over the pixels.
      work.variance.fill(quality.pixelVariance());
    }
    return new Solution(work.geometry.shape(), work.entries, work.variance, quality);
  }

  private Geometry checkedGeometry(Shape shape, List<Samples> frames) {
    Geometry geometry = Geometry.of(settings.setup(), shape);
    for (Samples frame : frames) {
      if (frame.length() != geometry.blocks()) {
        throw new Rejection(
            "a frame has %s values, where the shape %s needs %s"
                .formatted(frame.length(), shape, geometry.blocks()));
      }
    }
    int needed = settings.setup().frames();
    if (settings.needsWholeSignals() != null && needed > 0 && frames.size() != needed) {
      throw new Rejection(
          "it has %s frames, and the setup has %s".formatted(frames.size(), needed));
    }
    return geometry;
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
    final TileSolver solver;
    final ComplexSamples entries;
    final @Nullable Samples variance;
    private @Nullable Samples spare;

    Workspace(SolverSettings settings, Geometry geometry, Precision precision) {
      this.geometry = geometry;
      if (settings.estimator() == Estimator.SDP) {
        SdpEstimator.check(geometry);
      }
      solver = TileSolver.forEnsemble(settings, geometry);
      int pixels = Math.toIntExact(geometry.shape().pixels());
      entries = ComplexSamples.allocate(precision, pixels);
      variance = settings.variance() ? precision.allocate(pixels) : null;
    }

    /** Puts the frames' values into the order of the blocks, as a single tile. */
    Tile splitIntoBlocks(List<Samples> frames) {
      IndexMap blockOfPosition = geometry.blockOfPosition();
      frames.forEach(frame -> move(frame, blockOfPosition));
      return new Tile(0, frames);
    }

    /** A spectrum's entries need no variance of their own. */
    @Nullable Samples entryVariance() {
      return geometry.spectral() ? null : variance;
    }

    void move(ComplexSamples values, IndexMap map) {
      move(values.re(), map);
      move(values.im(), map);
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
      map.copy(spare, values);
    }
  }
}
