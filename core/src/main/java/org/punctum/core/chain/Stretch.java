package org.punctum.core.chain;

import java.io.Serializable;
import org.punctum.core.optics.Complex;

/** Running sums over consecutive links. Two stretches join into one, which is the keyed reduce. */
public final class Stretch implements Serializable {
  private static final long serialVersionUID = 1L;

  long links;

  /** The product of the links' turns. */
  double turnRe = 1;

  double turnIm;
  double slack;
  double energy;

  /** The sum over entries of their energy times the slack before them. */
  double moment;

  /** The variance of the phase gained, for each unit of the noise's floor and of its slope. */
  double walkOfFloor;

  double walkOfSlope;
  Link last = Link.NONE;

  Stretch() {}

  void add(Link link) {
    turnBy(link.turn());
    links++;
    moment += link.energy() * slack;
    energy += link.energy();
    slack += link.slack();
    walkOfFloor += link.weakness();
    walkOfSlope += link.weakness() * Math.max(link.intensity(), 0);
    last = link;
  }

  /** Returns this stretch followed by another. */
  Stretch then(Stretch next) {
    Stretch joined = new Stretch();
    joined.turnBy(turn().times(next.turn()));
    joined.links = links + next.links;
    joined.moment = moment + next.moment + next.energy * slack;
    joined.energy = energy + next.energy;
    joined.slack = slack + next.slack;
    joined.walkOfFloor = walkOfFloor + next.walkOfFloor;
    joined.walkOfSlope = walkOfSlope + next.walkOfSlope;
    joined.last = next.links > 0 ? next.last : last;
    return joined;
  }

  Stretch copy() {
    return then(new Stretch());
  }

  Complex turn() {
    return new Complex(turnRe, turnIm);
  }

  /** One Newton step keeps the modulus at 1, from which billions of products would drift. */
  private void turnBy(Complex turn) {
    Complex product = turn().times(turn);
    double correction = (3 - product.squaredModulus()) / 2;
    turnRe = product.re() * correction;
    turnIm = product.im() * correction;
  }
}
