package org.punctum.core.solve;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.punctum.core.audit.Audit;
import org.punctum.core.audit.Census;
import org.punctum.core.audit.CensusTaker;
import org.punctum.core.audit.WitnessPlan;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.calibrate.FrameMoments;
import org.punctum.core.calibrate.PhaseSteps;
import org.punctum.core.chain.Chain;
import org.punctum.core.chain.Drift;
import org.punctum.core.chain.Joint;
import org.punctum.core.chain.Stretch;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * Solves a signal in tiles: {@link #survey} each, {@link #stitch} the surveys, {@link #solve} each,
 * and {@link #assess} the tallies. Tiles of any size give the same result, to rounding. An instance
 * holds scratch arrays and serves one thread; it is sent to others as its settings.
 */
public final class TileSolver implements Serializable {
  private static final long serialVersionUID = 1L;

  private final SolverSettings settings;
  private final Geometry geometry;
  private final transient WitnessPlan plan;
  private final transient @Nullable Lifting knownMasks;
  private final transient @Nullable Chain chain;
  private transient @Nullable Star star;

  TileSolver(SolverSettings settings, Geometry geometry) {
    this.settings = settings;
    this.geometry = geometry;
    plan = new WitnessPlan(geometry);
    MaskSet masks = settings.setup().masks();
    Lifting lifting = masks.kind() == MaskSet.Kind.UNKNOWN_STEPS ? null : new Lifting(masks);
    knownMasks = lifting;
    chain =
        lifting != null && settings.setup().ensemble() == Ensemble.PHI
            ? new Chain(geometry, lifting, settings.saturation(), assumedNoise(0))
            : null;
  }

  public static TileSolver of(SolverSettings settings, Geometry geometry) {
    if (settings.estimator() == Estimator.SDP) {
      throw new UsageException("--estimator sdp takes each signal whole. Use --plan whole.");
    }
    return new TileSolver(settings, geometry);
  }

  public Survey survey(Tile tile) {
    if (knownMasks != null && tile.masks().size() != knownMasks.count()) {
      throw new Rejection(
          "there are " + tile.masks().size() + " frames for " + knownMasks.count() + " masks");
    }
    return new Survey(
        tile.firstBlock(),
        CensusTaker.take(plan, tile.firstBlock(), tile.masks(), settings.saturation()),
        knownMasks == null ? FrameMoments.of(tile.masks(), settings.saturation()) : null,
        chain == null ? null : chain.survey(tile.firstBlock(), tile.masks()));
  }

  /** Returns a stitch for each survey, or throws a {@link Rejection} for the whole signal. */
  public List<Stitch> stitch(List<Survey> inOrder) {
    requireWholeSignal(inOrder);
    Census census = Census.join(plan, inOrder.stream().map(Survey::census).toList());
    Lifting lifting = knownMasks != null ? knownMasks : estimateSteps(inOrder);
    Audit audit = Audit.of(plan, census, lifting, this::assumedNoise);
    if (chain == null) {
      return Collections.nCopies(inOrder.size(), new Stitch(audit, null));
    }
    List<Stretch> stretches = inOrder.stream().map(Survey::stretch).toList();
    List<Stitch> stitches = new ArrayList<>();
    for (Joint joint : chain.stitch(stretches)) {
      stitches.add(new Stitch(audit, joint));
    }
    return stitches;
  }

  public SolvedTile solve(Tile tile, Stitch stitch) {
    int count = tile.blocks() + (holdsExtraEntry(tile) ? 1 : 0);
    ComplexSamples entries = ComplexSamples.allocate(tile.precision(), count);
    Samples variance =
        settings.variance() && !geometry.spectral() ? tile.precision().allocate(count) : null;
    Tally tally = solveInto(tile, stitch, entries, variance);
    boolean afterAnchor = hasExtraEntry() && tile.firstBlock() > blockOfExtraEntry();
    return new SolvedTile(tile.firstBlock() + (afterAnchor ? 1 : 0), entries, variance, tally);
  }

  /** Judges a signal from any of its stitches and the sum of all its tallies. */
  public Quality assess(Stitch any, Tally total) {
    return new Assessment(geometry, any, total).quality();
  }

  Tally solveInto(Tile tile, Stitch stitch, ComplexSamples entries, @Nullable Samples variance) {
    if (chain != null) {
      Joint joint = Objects.requireNonNull(stitch.joint());
      Chain.Outcome outcome = chain.solve(tile.masks(), joint, stitch.audit(), entries, variance);
      return new Tally(outcome.lostEntries(), outcome.drift());
    }
    if (star == null || star.masks() != tile.masks().size()) {
      star = new Star(geometry, tile.masks().size(), settings.saturation());
    }
    int lost = star.solve(tile, stitch.audit(), entries, variance);
    if (holdsExtraEntry(tile)) {
      star.insertAnchor(tile, stitch.audit(), entries, variance);
    }
    return new Tally(lost, Drift.NONE);
  }

  /** Direct optics has one entry more than blocks: Ψ's anchor, or the end of Φ's chain. */
  private boolean hasExtraEntry() {
    return geometry.blocks() < geometry.shape().pixels();
  }

  private long blockOfExtraEntry() {
    long last = geometry.blocks() - 1;
    return chain == null ? Math.min(settings.setup().anchor(), last) : last;
  }

  private boolean holdsExtraEntry(Tile tile) {
    long index = blockOfExtraEntry() - tile.firstBlock();
    return hasExtraEntry() && index >= 0 && index < tile.blocks();
  }

  /**
   * Photon noise vanishes with the intensity, and so would let one dark value outweigh all others.
   * Half a photon, and a millionth of the level for data not in counts, keep the weights finite.
   */
  private @Nullable NoiseModel assumedNoise(double level) {
    double gain = settings.detectorGain();
    double read = settings.readNoise();
    return switch (settings.estimator()) {
      case ALGEBRAIC -> null;
      case ML, SDP -> NoiseModel.gaussian(1);
      case POISSON -> new NoiseModel(read * read + gain * (gain / 2 + 1e-6 * level), gain);
    };
  }

  private static Lifting estimateSteps(List<Survey> surveys) {
    FrameMoments moments =
        surveys.stream().map(Survey::moments).reduce(FrameMoments::plus).orElseThrow();
    return new Lifting(PhaseSteps.estimate(moments));
  }

  private void requireWholeSignal(List<Survey> inOrder) {
    long next = 0;
    for (Survey survey : inOrder) {
      if (survey.firstBlock() != next) {
        throw new IllegalArgumentException("no survey starts at block " + next);
      }
      next += survey.census().blocks();
    }
    if (next != geometry.blocks()) {
      throw new IllegalArgumentException(next + " blocks surveyed of " + geometry.blocks());
    }
  }

  private Object readResolve() {
    return new TileSolver(settings, geometry);
  }
}
