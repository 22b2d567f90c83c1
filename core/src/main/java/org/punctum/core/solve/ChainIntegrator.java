package org.punctum.core.solve;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.diagnostics.Diagnostics;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.SolvedTile.TileTotals;

/**
 * Adds up the phase differences along one tile of Φ. It writes the entry before each link, and
 * collects the sums that predict the error.
 */
final class ChainIntegrator {
  /** The variance of a phase that is wholly unknown. */
  private static final double UNKNOWN_PHASE = Math.PI * Math.PI / 3;

  /**
   * A phase difference with a larger variance cannot be told from that of a zero entry under noise.
   */
  private static final double UNRELIABLE = 1.0 / 12;

  /** An entry is there if its intensity is this many deviations of the noise. */
  private static final double PRESENT = 5;

  private final ChainSums whole;
  private final ChainSums passed;
  private final boolean ring;
  private final @Nullable NoiseModel assumed;
  private final NoiseModel noise;
  private final double noiseGain;
  private final double radialVariance;
  private final double closure;
  private final double perEnergy;
  private final double perWeight;
  private final double meanShare;
  private final ComplexSamples entries;
  private final @Nullable Samples variance;
  private ChainLink incoming;
  private boolean incomingReliable;
  private int written;
  private long lost;
  private long pieces;
  private double open;
  private double phaseVariances;
  private double closureSpread;
  private double energy;
  private double firstAmplitude;

  ChainIntegrator(
      PooledEstimate estimate, boolean ring, ComplexSamples entries, @Nullable Samples variance) {
    ChainSums.Position position = Objects.requireNonNull(estimate.position());
    Diagnostics diagnostics = estimate.diagnostics();
    this.ring = ring;
    this.entries = entries;
    this.variance = variance;
    whole = position.whole();
    passed = position.before().copy();
    incoming = passed.links == 0 && ring ? whole.last : passed.last;
    assumed = estimate.model().assumed();
    noise = withRounding(diagnostics);
    Lifting lifting = estimate.model().lifting();
    noiseGain = (lifting.noiseGain(Lifting.RE) + lifting.noiseGain(Lifting.IM)) / 2;
    radialVariance = diagnostics.budget().ordinary().radial() / (assumed == null ? 1 : 2);
    closure = ring ? Math.atan2(whole.phasorIm, whole.phasorRe) : 0;
    double end = ring || whole.last.q().lost() ? 0 : Math.max(whole.last.q().q22(), 0);
    perEnergy = 1 / Math.max(whole.energy + end, Double.MIN_NORMAL);
    perWeight = ring ? 1 / whole.weight : 0;
    meanShare = whole.moment * perWeight * perEnergy;
    incomingReliable = phaseVariance(incoming) < UNRELIABLE && !leftOut(incoming);
  }

  /** Writes the link's first entry, and moves to its second. */
  void add(ChainLink link) {
    double phaseVariance = phaseVariance(link);

    boolean reliable = phaseVariance < UNRELIABLE && !leftOut(link);
    double share = passed.weight * perWeight;
    write(link, reliable, share);
    passed.add(link);
    double before = passed.energy * perEnergy;
    double sharedBefore = passed.moment * perWeight * perEnergy;
    open += phaseVariance * (before * (1 - before) - 2 * (before * meanShare - sharedBefore));
    phaseVariances += phaseVariance;
    closureSpread += link.energy() * perEnergy * (share - meanShare) * (share - meanShare);
    incoming = link;
    incomingReliable = reliable;
  }

  /** Writes the entry that ends an open chain. */
  void addLastEntry() {
    write(ChainLink.NONE, false, 0);
  }

  TileTotals totals() {
    return new TileTotals(
        lost, new ChainError(pieces, open, phaseVariances, closureSpread, energy, firstAmplitude));
  }

  private void write(ChainLink outgoing, boolean outgoingReliable, double share) {
    boolean unsolved = incoming.q().lost() && outgoing.q().lost();
    double intensity = unsolved ? 0 : intensity(outgoing);
    double amplitude = Math.sqrt(intensity);
    Complex entry = passed.phasor().times(rotation(-closure * share)).times(amplitude);
    entries.set(written, entry.re(), entry.im());
    if (variance != null) {
      variance.set(
          written, unsolved ? 1 / (perEnergy * (double) whole.links) : variance(intensity));
    }
    written++;
    lost += unsolved ? 1 : 0;
    energy += intensity;
    firstAmplitude = passed.links == 0 ? amplitude : firstAmplitude;
    if (!incomingReliable && (outgoingReliable || present(intensity, outgoing))) {
      pieces++;
    }
  }

  private boolean present(double intensity, ChainLink outgoing) {
    double nearby = Math.max(incoming.intensity(), outgoing.intensity());
    return intensity * intensity > PRESENT * PRESENT * noise.variance(nearby);
  }

  /**
   * Two blocks measure an entry's intensity. The paper takes the earlier; the other estimators
   * weigh both by the inverse of their variance, which is the noise's over the block's trace.
   */
  private double intensity(ChainLink outgoing) {
    if (incoming.q().lost() || (assumed == null && passed.links == 0 && !outgoing.q().lost())) {
      return outgoing.q().firstIntensity();
    }
    double earlier = incoming.q().secondIntensity();
    if (assumed == null || outgoing.q().lost()) {
      return earlier;
    }
    double first = Math.max(incoming.q().trace(), 0) / assumed.variance(incoming.intensity());
    double second = Math.max(outgoing.q().trace(), 0) / assumed.variance(outgoing.intensity());
    double share = first + second > 0 ? second / (first + second) : 0;
    return earlier * (1 - share) + outgoing.q().firstIntensity() * share;
  }

  /** Of an entry whose phase has wandered from the first entry's. */
  private double variance(double intensity) {
    double accumulated =
        noiseGain
            * (noise.floor() * passed.varianceOfFloor + noise.slope() * passed.varianceOfSlope);
    return radialVariance - 2 * intensity * Math.expm1(-accumulated / 2);
  }

  private double phaseVariance(ChainLink link) {
    double variance = noiseGain * noise.variance(link.intensity()) * link.inverseCross();
    return link.broken() || variance > UNKNOWN_PHASE ? UNKNOWN_PHASE : variance;
  }

  /** The link that the algebraic estimator leaves out of a ring does not join its two entries. */
  private boolean leftOut(ChainLink link) {
    return ring && assumed == null && link.weight() == whole.weight;
  }

  /** An entry that should be zero is left by a transform as the rounding error of the others. */
  private static NoiseModel withRounding(Diagnostics diagnostics) {
    double rounding = 1e3 * diagnostics.rounding() * diagnostics.rounding() * diagnostics.level();
    NoiseModel measured =
        diagnostics.noise().known() ? diagnostics.noise() : NoiseModel.gaussian(0);
    return new NoiseModel(measured.floor() + rounding * rounding, measured.slope());
  }

  private static Complex rotation(double radians) {
    return radians == 0 ? Complex.ONE : Complex.polar(1, radians);
  }
}
