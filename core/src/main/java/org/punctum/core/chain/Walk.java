package org.punctum.core.chain;

import org.jspecify.annotations.Nullable;
import org.punctum.core.audit.Audit;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/** Goes along one tile's links, writing the entry before each and keeping account of the error. */
final class Walk {
  /** The variance of a phase that is wholly unknown. */
  private static final double UNKNOWN_PHASE = Math.PI * Math.PI / 3;

  /** A turn with a larger variance cannot be told from that of a zero entry under noise. */
  private static final double UNSOUND = 1.0 / 12;

  /** An entry is there if its intensity is this many deviations of the noise. */
  private static final double PRESENT = 5;

  private final Stretch whole;
  private final Stretch behind;
  private final boolean ring;
  private final @Nullable NoiseModel assumed;
  private final NoiseModel noise;
  private final double noiseGain;
  private final double radialVariance;
  private final double closure;
  private final double perEnergy;
  private final double perSlack;
  private final double meanShare;
  private final ComplexSamples entries;
  private final @Nullable Samples variance;
  private Link incoming;
  private boolean incomingSound;
  private int written;
  private long lost;
  private long pieces;
  private double open;
  private double turnVariances;
  private double closureSpread;
  private double energy;
  private double firstAmplitude;

  Walk(Joint joint, boolean ring, Audit audit, ComplexSamples entries, @Nullable Samples variance) {
    this.ring = ring;
    this.entries = entries;
    this.variance = variance;
    whole = joint.whole();
    behind = joint.before().copy();
    incoming = behind.links == 0 && ring ? whole.last : behind.last;
    assumed = audit.model().assumed();
    noise = withRounding(audit);
    Lifting lifting = audit.model().lifting();
    noiseGain = (lifting.noiseGain(Lifting.RE) + lifting.noiseGain(Lifting.IM)) / 2;
    radialVariance = audit.budget().ordinary().radial() / (assumed == null ? 1 : 2);
    closure = ring ? Math.atan2(whole.turnIm, whole.turnRe) : 0;
    double end = ring || whole.last.q().lost() ? 0 : Math.max(whole.last.q().q22(), 0);
    perEnergy = 1 / Math.max(whole.energy + end, Double.MIN_NORMAL);
    perSlack = ring ? 1 / whole.slack : 0;
    meanShare = whole.moment * perSlack * perEnergy;
    incomingSound = turnVariance(incoming) < UNSOUND && !leftOut(incoming);
  }

  /** Writes the link's first entry, and moves to its second. */
  void cross(Link link) {
    double turnVariance = turnVariance(link);

    boolean sound = turnVariance < UNSOUND && !leftOut(link);
    double share = behind.slack * perSlack;
    write(link, sound, share);
    behind.add(link);
    double before = behind.energy * perEnergy;
    double sharedBefore = behind.moment * perSlack * perEnergy;
    open += turnVariance * (before * (1 - before) - 2 * (before * meanShare - sharedBefore));
    turnVariances += turnVariance;
    closureSpread += link.energy() * perEnergy * (share - meanShare) * (share - meanShare);
    incoming = link;
    incomingSound = sound;
  }

  /** Writes the entry that ends an open chain. */
  void end() {
    write(Link.NONE, false, 0);
  }

  Chain.Outcome outcome() {
    return new Chain.Outcome(
        lost, new Drift(pieces, open, turnVariances, closureSpread, energy, firstAmplitude));
  }

  private void write(Link outgoing, boolean outgoingSound, double share) {
    boolean unsolved = incoming.q().lost() && outgoing.q().lost();
    double intensity = unsolved ? 0 : intensity(outgoing);
    double amplitude = Math.sqrt(intensity);
    Complex entry = behind.turn().times(rotation(-closure * share)).times(amplitude);
    entries.set(written, entry.re(), entry.im());
    if (variance != null) {
      variance.set(
          written, unsolved ? 1 / (perEnergy * (double) whole.links) : variance(intensity));
    }
    written++;
    lost += unsolved ? 1 : 0;
    energy += intensity;
    firstAmplitude = behind.links == 0 ? amplitude : firstAmplitude;
    if (!incomingSound && (outgoingSound || present(intensity, outgoing))) {
      pieces++;
    }
  }

  private boolean present(double intensity, Link outgoing) {
    double nearby = Math.max(incoming.intensity(), outgoing.intensity());
    return intensity * intensity > PRESENT * PRESENT * noise.variance(nearby);
  }

  /**
   * Two blocks measure an entry's intensity. The paper takes the earlier; the other estimators
   * weigh both by the inverse of their variance, which is the noise's over the block's trace.
   */
  private double intensity(Link outgoing) {
    if (incoming.q().lost() || (assumed == null && behind.links == 0 && !outgoing.q().lost())) {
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
    double wander =
        noiseGain * (noise.floor() * behind.walkOfFloor + noise.slope() * behind.walkOfSlope);
    return radialVariance - 2 * intensity * Math.expm1(-wander / 2);
  }

  private double turnVariance(Link link) {
    double variance = noiseGain * noise.variance(link.intensity()) * link.weakness();
    return link.cut() || variance > UNKNOWN_PHASE ? UNKNOWN_PHASE : variance;
  }

  /** The link that the algebraic estimator leaves out of a ring holds nothing together. */
  private boolean leftOut(Link link) {
    return ring && assumed == null && link.slack() == whole.slack;
  }

  /** An entry that should be zero is left by a transform as the rounding error of the others. */
  private static NoiseModel withRounding(Audit audit) {
    double dust = 1e3 * audit.rounding() * audit.rounding() * audit.level();
    NoiseModel measured = audit.noise().known() ? audit.noise() : NoiseModel.gaussian(0);
    return new NoiseModel(measured.floor() + dust * dust, measured.slope());
  }

  private static Complex rotation(double radians) {
    return radians == 0 ? Complex.ONE : Complex.polar(1, radians);
  }
}
