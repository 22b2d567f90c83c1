package org.punctum.core.simulate;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;

/**
 * A simulated instrument. It works out how brightly to light each signal, which gives an {@link
 * Exposure} that records the frames.
 *
 * @param anchorGain the factor on the anchor (Fourier optics) or the amplitude of the reference
 *     beam, or null to make either as strong as the average entry
 */
public record Simulator(Setup setup, @Nullable Double anchorGain, Noise noise, long seed)
    implements Serializable {
  public Simulator {
    if (setup.masks().count() == 0) {
      throw new UsageException("A simulation needs its `phase-steps` in degrees, not 'auto'.");
    }
    if (anchorGain != null && !(anchorGain > 0 && Double.isFinite(anchorGain))) {
      throw new UsageException(
          "`anchor-gain` must be a positive number or 'auto', not " + anchorGain + ".");
    }
    if (anchorGain != null && anchorGain != 1 && !hasGain(setup)) {
      throw new UsageException(
          "`anchor-gain` applies only to `ensemble psi` with `optics fourier` or reference."
              + " Leave it out.");
    }
    if (setup.referenceIntensity() != null
        && noise instanceof Noise.Poisson
        && (anchorGain != null || !hasGain(setup))) {
      throw new UsageException(
          "With a fixed anchor gain, `photons` and `reference-intensity` both set the brightness."
              + " Leave one out.");
    }
  }

  /** Returns the random object with this number. Ψ's anchor has modulus 1. */
  public Speckle speckle(long signal) {
    return new Speckle(seed, signal, hasAnchor() ? setup.anchor() : Speckle.NO_PIXEL);
  }

  /** Whether one of the signal's own pixels interferes with all the others. */
  private boolean hasAnchor() {
    return setup.ensemble() == Ensemble.PSI && setup.optics() != Optics.REFERENCE;
  }

  /** Returns how many of an {@link Exposure}'s waves pass the lens: none if there is no lens. */
  public int waves() {
    if (setup.optics() != Optics.FOURIER) {
      return 0;
    }
    return setup.ensemble() == Ensemble.PHI ? setup.frames() : 1;
  }

  /** Prepares to record {@link #speckle}. */
  public Exposure exposeSpeckle(long signal, Shape shape, Precision precision) {
    return expose(
        signal, Geometry.of(setup, shape), 1, speckle(signal).at(setup.anchor(), precision));
  }

  /** Prepares to record an object that is at hand as a whole. */
  public Exposure expose(long signal, Shape shape, ComplexSamples object) {
    ObjectStatistics brightness = new ObjectStatistics(setup.anchor());
    brightness.add(object);
    return expose(signal, shape, brightness);
  }

  /** Prepares to record an object that has been read through once. */
  public Exposure expose(long signal, Shape shape, ObjectStatistics object) {
    Geometry geometry = Geometry.of(setup, shape);
    object.requireLight(hasAnchor());
    return expose(signal, geometry, object.meanEnergy(), object.anchor());
  }

  private Exposure expose(long signal, Geometry geometry, double meanEnergy, Complex anchorPixel) {
    double entryEnergy = geometry.spectral() ? meanEnergy * geometry.shape().pixels() : meanEnergy;
    Complex anchor = hasAnchor() ? anchorPixel : Complex.ONE;
    double gain = gain(entryEnergy, anchor.modulus());
    Complex beam = anchor.times(gain);
    double beamEnergy = setup.ensemble() == Ensemble.PHI ? entryEnergy : beam.squaredModulus();
    return new Exposure(
        this, signal, geometry, gain, beam, entryEnergy, light(entryEnergy, beamEnergy));
  }

  private double gain(double entryEnergy, double anchorModulus) {
    if (!hasGain(setup)) {
      return 1;
    }
    if (anchorGain != null) {
      return anchorGain;
    }
    Double reference = setup.referenceIntensity();
    if (reference == null) {
      return Math.sqrt(entryEnergy) / anchorModulus;
    }
    if (!(noise instanceof Noise.Poisson poisson)) {
      return Math.sqrt(reference) / anchorModulus;
    }
    double fromEntries = poisson.photons() - meanIntensity(reference, 0);
    if (fromEntries <= 0) {
      throw new UsageException(
          "The `reference-intensity` alone gives more than `photons` %s. Lower it, or leave it out."
              .formatted(poisson.photons()));
    }
    return Math.sqrt(reference * meanIntensity(0, entryEnergy) / fromEntries) / anchorModulus;
  }

  /** Returns the factor on all intensities that meets the photons or the reference intensity. */
  private double light(double entryEnergy, double beamEnergy) {
    double mean = meanIntensity(beamEnergy, entryEnergy);
    if (!(mean > 1e-290 && mean < 1e290)) {
      throw new PunctumException(
          "The object and `anchor-gain` give intensities that doubles cannot hold. Rescale them.");
    }
    Double reference = setup.referenceIntensity();
    if (noise instanceof Noise.Poisson poisson) {
      return poisson.photons() / mean;
    }
    return reference == null ? 1 : reference / beamEnergy;
  }

  /** The mean over masks and over the phase between p and z, given E|p|² and E|z|². */
  private double meanIntensity(double first, double second) {
    return setup.masks().masks().stream()
        .mapToDouble(
            mask -> mask.a0().squaredModulus() * first + mask.a1().squaredModulus() * second)
        .average()
        .orElseThrow();
  }

  private static boolean hasGain(Setup setup) {
    return setup.ensemble() == Ensemble.PSI
        && setup.optics() != Optics.DIRECT
        && setup.bench() == null;
  }
}
