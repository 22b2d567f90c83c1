package org.punctum.core.solve;

import java.io.Serializable;
import org.punctum.core.optics.Complex;

/**
 * Running sums over consecutive links of Φ. The sums of two neighbouring tiles join into one, so
 * each tile can be summed where it lies.
 */
final class ChainSums implements Serializable {
  private static final long serialVersionUID = 1L;

  long links;

  /** The product of the links' phasors. */
  double phasorRe = 1;

  double phasorIm;
  double weight;
  double energy;

  /** The sum over entries of their energy times the weight of the links before them. */
  double moment;

  /** The variance of the phase gained, for each unit of the noise's floor and of its slope. */
  double varianceOfFloor;

  double varianceOfSlope;
  ChainLinks.Link last = ChainLinks.Link.NONE;

  ChainSums() {}

  void add(ChainLinks batch) {
    double re = 1;
    double im = 0;
    for (int i = 0; i < batch.size(); i++) {
      double nextRe = re * batch.phasorRe[i] - im * batch.phasorIm[i];
      im = re * batch.phasorIm[i] + im * batch.phasorRe[i];
      re = nextRe;
      moment += batch.energy[i] * weight;
      energy += batch.energy[i];
      weight += batch.weight[i];
      varianceOfFloor += batch.inverseCross[i];
      varianceOfSlope += batch.inverseCross[i] * (batch.intensity[i] > 0 ? batch.intensity[i] : 0);
    }
    rotate(new Complex(re, im));
    links += batch.size();
    last = batch.get(batch.size() - 1);
  }

  /** Returns the sums over these links and the ones that follow them. */
  ChainSums then(ChainSums next) {
    ChainSums joined = new ChainSums();
    joined.rotate(phasor().times(next.phasor()));
    joined.links = links + next.links;
    joined.moment = moment + next.moment + next.energy * weight;
    joined.energy = energy + next.energy;
    joined.weight = weight + next.weight;
    joined.varianceOfFloor = varianceOfFloor + next.varianceOfFloor;
    joined.varianceOfSlope = varianceOfSlope + next.varianceOfSlope;
    joined.last = next.links > 0 ? next.last : last;
    return joined;
  }

  ChainSums copy() {
    return then(new ChainSums());
  }

  Complex phasor() {
    return new Complex(phasorRe, phasorIm);
  }

  /** One Newton step keeps the modulus at 1, from which billions of products would drift. */
  private void rotate(Complex phasor) {
    Complex product = phasor().times(phasor);
    double correction = (3 - product.squaredModulus()) / 2;
    phasorRe = product.re() * correction;
    phasorIm = product.im() * correction;
  }

  /** Where a tile lies in its chain: the sums over the links before it, and over all links. */
  record Position(ChainSums before, ChainSums whole) implements Serializable {}
}
