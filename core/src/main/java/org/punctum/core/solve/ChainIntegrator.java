package org.punctum.core.solve;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.diagnostics.Diagnostics;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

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

  /** Below this many radians, two terms of each series give the cosine and the sine to rounding. */
  private static final double SMALL_ANGLE = 1e-4;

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

  /** The intensity of each entry of a batch, which is NaN if both its links are lost. */
  private final double[] intensities = new double[BlockBatch.CAPACITY];

  /** What the last link says of the next entry: its intensity, and how much to trust that. */
  private double incomingIntensity;

  private double incomingTrust;
  private double incomingLevel;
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
    this.ring = ring;
    this.entries = entries;
    this.variance = variance;
    whole = position.whole();
    passed = position.before().copy();
    assumed = estimate.model().assumed();
    noise = withRounding(estimate.diagnostics());
    Lifting lifting = estimate.model().lifting();
    noiseGain = (lifting.noiseGain(Lifting.RE) + lifting.noiseGain(Lifting.IM)) / 2;
    radialVariance =
        estimate.diagnostics().budget().ordinary().radial() / (assumed == null ? 1 : 2);
    closure = ring ? Math.atan2(whole.phasorIm, whole.phasorRe) : 0;
    double end = ring || whole.last.q().lost() ? 0 : Math.max(whole.last.q().q22(), 0);
    perEnergy = 1 / Math.max(whole.energy + end, Double.MIN_NORMAL);
    perWeight = ring ? 1 / whole.weight : 0;
    meanShare = whole.moment * perWeight * perEnergy;

    ChainLinks.Link incoming = passed.links == 0 && ring ? whole.last : passed.last;
    incomingIntensity = incoming.q().lost() ? Double.NaN : incoming.q().secondIntensity();
    incomingTrust = trust(incoming.q().trace(), incoming.intensity());
    incomingLevel = incoming.intensity();
    incomingReliable =
        reliable(
            phaseVariance(incoming.broken(), incoming.intensity(), incoming.inverseCross()),
            incoming.weight());
  }

  /** Writes the first entry of each link. */
  void add(ChainLinks links) {
    links.factorize();
    findIntensities(links);
    writeEntries(links);
    sumErrors(links);
    if (variance != null) {
      writeVariances(links, variance);
    }
    written += links.size();
    passed.add(links);
  }

  /** Writes the entry that ends an open chain. */
  void addLastEntry() {
    double intensity = count(incomingIntensity);
    Complex entry = passed.phasor().times(Math.sqrt(intensity));
    entries.set(written, entry.re(), entry.im());
    if (variance != null) {
      variance.set(
          written, variance(incomingIntensity, passed.varianceOfFloor, passed.varianceOfSlope));
    }
    pieces += !incomingReliable && present(intensity, 0) ? 1 : 0;
  }

  SolvedTile.TileTotals totals() {
    return new SolvedTile.TileTotals(
        lost, new ChainError(pieces, open, phaseVariances, closureSpread, energy, firstAmplitude));
  }

  /**
   * Two links measure an entry's intensity. The paper takes the earlier. The other estimators weigh
   * both by the inverse of their variance, which is the noise's over the block's trace.
   */
  private void findIntensities(ChainLinks links) {
    for (int i = 0; i < links.size(); i++) {
      double later = links.firstIntensity[i];
      double trust = trust(links.trace[i], links.intensity[i]);
      if (Double.isNaN(incomingIntensity)) {
        intensities[i] = later;
      } else if (Double.isNaN(later)) {
        intensities[i] = incomingIntensity;
      } else if (assumed == null) {
        intensities[i] = passed.links + i == 0 ? later : incomingIntensity;
      } else {
        double share = incomingTrust + trust > 0 ? trust / (incomingTrust + trust) : 0;
        intensities[i] = incomingIntensity * (1 - share) + later * share;
      }
      incomingIntensity = links.secondIntensity[i];
      incomingTrust = trust;
    }
  }

  /**
   * The running product starts afresh from the sums in each batch, so rounding errors do not build
   * up.
   */
  private void writeEntries(ChainLinks links) {
    double closurePerWeight = -closure * perWeight;
    Complex start = passed.phasor().times(Complex.polar(1, closurePerWeight * passed.weight));
    double re = start.re();
    double im = start.im();
    for (int i = 0; i < links.size(); i++) {
      double amplitude = Math.sqrt(count(intensities[i]));
      entries.set(written + i, re * amplitude, im * amplitude);
      firstAmplitude = passed.links + i == 0 ? amplitude : firstAmplitude;
      double angle = closurePerWeight * links.weight[i];
      boolean small = Math.abs(angle) < SMALL_ANGLE;
      double cos = small ? 1 - angle * angle * 0.5 : Math.cos(angle);
      double sin = small ? angle * (1 - angle * angle * (1.0 / 6)) : Math.sin(angle);
      double stepRe = links.phasorRe[i] * cos - links.phasorIm[i] * sin;
      double stepIm = links.phasorRe[i] * sin + links.phasorIm[i] * cos;
      double nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
  }

  /** Adds to the sums of {@link ChainError}, and counts the pieces of the chain. */
  private void sumErrors(ChainLinks links) {
    double weight = passed.weight;
    double energyBefore = passed.energy;
    double moment = passed.moment;
    for (int i = 0; i < links.size(); i++) {
      double phaseVariance =
          phaseVariance(links.broken[i], links.intensity[i], links.inverseCross[i]);
      boolean reliable = reliable(phaseVariance, links.weight[i]);
      if (!incomingReliable && (reliable || present(intensities[i], links.intensity[i]))) {
        pieces++;
      }
      incomingReliable = reliable;
      incomingLevel = links.intensity[i];
      double offShare = weight * perWeight - meanShare;
      moment += links.energy[i] * weight;
      energyBefore += links.energy[i];
      weight += links.weight[i];
      double before = energyBefore * perEnergy;
      double sharedBefore = moment * perWeight * perEnergy;
      open += phaseVariance * (before * (1 - before) - 2 * (before * meanShare - sharedBefore));
      phaseVariances += phaseVariance;
      closureSpread += links.energy[i] * perEnergy * offShare * offShare;
    }
  }

  private void writeVariances(ChainLinks links, Samples into) {
    double ofFloor = passed.varianceOfFloor;
    double ofSlope = passed.varianceOfSlope;
    for (int i = 0; i < links.size(); i++) {
      into.set(written + i, variance(intensities[i], ofFloor, ofSlope));
      ofFloor += links.inverseCross[i];
      ofSlope += links.inverseCross[i] * Math.max(links.intensity[i], 0);
    }
  }

  /** Adds an entry to the totals, and returns its intensity, which is zero if it is lost. */
  private double count(double intensity) {
    if (Double.isNaN(intensity)) {
      lost++;
      return 0;
    }
    energy += intensity;
    return intensity;
  }

  private boolean present(double intensity, double outgoingLevel) {
    return intensity * intensity
        > PRESENT * PRESENT * noise.variance(Math.max(incomingLevel, outgoingLevel));
  }

  private double trust(double trace, double level) {
    return assumed == null || !(trace > 0) ? 0 : trace / assumed.variance(level);
  }

  /**
   * The variance of an entry, whose phase has the errors of all links before it. A lost one is
   * wrong by the mean energy.
   */
  private double variance(double intensity, double ofFloor, double ofSlope) {
    if (Double.isNaN(intensity)) {
      return 1 / (perEnergy * (double) whole.links);
    }
    double accumulated = noiseGain * (noise.floor() * ofFloor + noise.slope() * ofSlope);
    return radialVariance - 2 * intensity * Math.expm1(-accumulated / 2);
  }

  private double phaseVariance(boolean broken, double level, double inverseCross) {
    double variance = noiseGain * noise.variance(level) * inverseCross;
    return broken || variance > UNKNOWN_PHASE ? UNKNOWN_PHASE : variance;
  }

  /** The link that the algebraic estimator leaves out of a ring does not join its two entries. */
  private boolean reliable(double phaseVariance, double weight) {
    return phaseVariance < UNRELIABLE && !(ring && assumed == null && weight == whole.weight);
  }

  /** An entry that should be zero is left by a transform as the rounding error of the others. */
  private static NoiseModel withRounding(Diagnostics diagnostics) {
    double rounding = 1e3 * diagnostics.rounding() * diagnostics.rounding() * diagnostics.level();
    NoiseModel measured =
        diagnostics.noise().known() ? diagnostics.noise() : NoiseModel.gaussian(0);
    return new NoiseModel(measured.floor() + rounding * rounding, measured.slope());
  }
}
