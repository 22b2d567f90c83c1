package org.punctum.core.sdp;

import java.util.List;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/**
 * Solves a signal's blocks by {@link TreeLift}, for any ensemble and optics.
 *
 * <p>With Fourier optics the blocks of Φ form a ring. The paper's program leaves one block out to
 * make it a path; here that is the weakest, so that the ring survives one zero or lost entry.
 */
public final class SdpEstimator {
  /** The most blocks a signal may have. */
  public static final int MAX_BLOCKS = 1 << 20;

  private SdpEstimator() {}

  /**
   * The estimate of one signal.
   *
   * @param entries in doubles, in the order of {@link Geometry#positionOfEntry}
   * @param anchorAmplitude of the anchor or the reference; for Φ, of the first entry
   */
  public record Estimate(ComplexSamples entries, double anchorAmplitude, SdpReport report) {}

  /** The working memory for each block, with so many masks. */
  public static long bytesPerBlock(int masks) {
    return Double.BYTES * (80 + 12L * masks);
  }

  /** Throws a {@link UsageException} for a setup that the program does not describe. */
  public static void check(Setup setup) {
    if (setup.masks().stepped()) {
      throw new UsageException(
          "`estimator sdp` needs masks that measure amplitudes, and `phase-steps` do not. Use"
              + " another estimator.");
    }
    if (setup.referenceIntensity() != null) {
      throw new UsageException(
          "`estimator sdp` solves for the reference too. Leave out `reference-intensity`, or use"
              + " another estimator.");
    }
  }

  /** Throws a {@link Rejection} for a signal that is past the limit of size. */
  public static void check(Geometry geometry) {
    if (geometry.blocks() > MAX_BLOCKS) {
      throw new Rejection(
          "`estimator sdp` takes signals of up to "
              + MAX_BLOCKS
              + " pixels, and this one is "
              + geometry.shape()
              + "; use `estimator ml`");
    }
  }

  /**
   * Solves one signal.
   *
   * @param frames the blocks in solving order, which are left as they are
   * @param noiseLevel the deviation of an intensity's noise; 0 or NaN asks for the exact program
   */
  public static Estimate solve(Geometry geometry, List<Samples> frames, double noiseLevel) {
    Setup setup = geometry.setup();
    check(setup);
    check(geometry);
    NoiseBall ball = Double.isFinite(noiseLevel) ? NoiseBall.ofNoise(noiseLevel) : NoiseBall.EXACT;
    if (setup.ensemble() == Ensemble.PSI) {
      return star(setup, TreeLift.solve(Tree.STAR, setup.masks(), frames, ball));
    }
    if (!geometry.spectral()) {
      return path(0, TreeLift.solve(Tree.PATH, setup.masks(), frames, ball));
    }
    int first = (new BlockFit(setup.masks(), frames).weakest() + 1) % frames.get(0).length();
    List<Samples> opened = frames.stream().map(frame -> opened(frame, first)).toList();
    return path(first, TreeLift.solve(Tree.PATH, setup.masks(), opened, ball));
  }

  private static Estimate star(Setup setup, SdpSolution solution) {
    ComplexSamples solved = solution.signal();
    int blocks = solved.length() - 1;
    boolean direct = setup.optics() == Optics.DIRECT;
    ComplexSamples entries = ComplexSamples.allocate(Precision.DOUBLE, blocks + (direct ? 1 : 0));
    int before = direct ? (int) setup.anchor() : blocks;
    solved.copyTo(1, entries, 0, before);
    if (direct) {
      solved.copyTo(0, entries, before, 1);
      solved.copyTo(before + 1, entries, before + 1, blocks - before);
    }
    return new Estimate(entries, solved.re().get(0), solution.report());
  }

  /** Puts back a path that starts at entry {@code first}, and makes entry 0 real. */
  private static Estimate path(int first, SdpSolution solution) {
    ComplexSamples solved = solution.signal();
    int length = solved.length();
    Complex start = Complex.at(solved, (length - first) % length);
    Complex turn = Complex.polar(1, -start.argument());
    ComplexSamples entries = ComplexSamples.allocate(Precision.DOUBLE, length);
    for (int i = 0; i < length; i++) {
      Complex entry = Complex.at(solved, i).times(turn);
      entries.set((first + i) % length, entry.re(), entry.im());
    }
    entries.set(0, start.modulus(), 0);
    return new Estimate(entries, start.modulus(), solution.report());
  }

  /** The ring's blocks from {@code first} on, without the one before it. */
  private static Samples opened(Samples ring, int first) {
    Samples path = ring.precision().allocate(ring.length() - 1);
    for (int i = 0; i < path.length(); i++) {
      path.set(i, ring.get((first + i) % ring.length()));
    }
    return path;
  }
}
