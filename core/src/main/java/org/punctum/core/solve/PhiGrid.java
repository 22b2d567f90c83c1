package org.punctum.core.solve;

import java.util.BitSet;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.unwrap.PhaseSynchroniser;

/**
 * A centered spectrum from Φ's links along both sides. No link wraps around the edge, where a real
 * detector has no neighbour.
 *
 * @param closureError how far the links' phases disagree around the grid's squares
 * @param ambiguous the share of the links, by weight, that may be off by a whole turn
 * @param lost the entries that no link measured, which are zero
 * @param loose the share of the energy whose phase is not tied to the rest
 */
record PhiGrid(
    ComplexSamples spectrum, double closureError, double ambiguous, BitSet lost, double loose) {
  /** The frames, centered, with NaN for a lost value. The first half has the ramp down the rows. */
  record Frames(int height, int width, Lifting lifting, double[][] values) {
    /** Links are numbered as {@link PhaseSynchroniser} does. */
    int links() {
      return 2 * height * width;
    }

    int firstFrame(int link) {
      return link % 2 == 0 ? lifting.count() : 0;
    }

    /** The link's second entry, or −1 if that lies past the edge. */
    int end(int link) {
      int start = link / 2;
      if (link % 2 == 0) {
        return (start + 1) % width == 0 ? -1 : start + 1;
      }
      return start + width < height * width ? start + width : -1;
    }

    /** {@code spare} has room for one value of each mask. */
    BlockMatrix block(int link, double[] spare) {
      for (int mask = 0; mask < spare.length; mask++) {
        spare[mask] = values[firstFrame(link) + mask][link / 2];
      }
      return lifting.matrix(spare);
    }
  }

  static PhiGrid stitch(Frames frames, NoiseModel noise) {
    int pixels = frames.height * frames.width;
    double[] amplitudes = new double[pixels];
    double[] readings = new double[pixels];
    double[] differences = new double[frames.links()];
    double[] weights = new double[frames.links()];
    double[] spare = new double[frames.lifting.count()];
    BitSet lost = new BitSet();
    lost.set(0, pixels);
    for (int link = 0; link < weights.length; link++) {
      BlockMatrix q = frames.block(link, spare);
      if (q.lost()) {
        continue;
      }
      double first = q.firstIntensity();
      double second = q.secondIntensity();
      double variance = noise.variance(frames.lifting.meanIntensity(q));
      // Each entry is in four blocks, and a brighter block measures it better.
      double weight = (first + second) / variance;
      amplitudes[link / 2] += weight * Math.sqrt(first);
      readings[link / 2] += weight;
      lost.clear(link / 2);
      int end = frames.end(link);
      if (end >= 0) {
        amplitudes[end] += weight * Math.sqrt(second);
        readings[end] += weight;
        lost.clear(end);
        differences[link] = Math.atan2(q.im(), q.re());
        weights[link] = q.cross() / variance;
      }
    }
    PhaseSynchroniser phases =
        new PhaseSynchroniser(frames.height, frames.width, differences, weights);
    double origin = phases.phase(frames.height / 2 * frames.width + frames.width / 2);
    ComplexSamples spectrum = ComplexSamples.of(amplitudes, readings);
    double loose = 0;
    for (int i = 0; i < pixels; i++) {
      double amplitude = readings[i] > 0 ? amplitudes[i] / readings[i] : 0;
      double phase = phases.phase(i) - origin;
      spectrum.set(i, amplitude * Math.cos(phase), amplitude * Math.sin(phase));
      loose += phases.connected(i) ? 0 : amplitude * amplitude;
    }
    return new PhiGrid(
        spectrum, phases.closureError(), phases.ambiguous(), lost, loose / spectrum.energy());
  }
}
