package org.punctum.core.solve;

import java.io.Serializable;
import org.punctum.core.chain.Drift;

/** What solving found in some tiles of one signal. Tallies merge in any order. */
public record Tally(long lostPixels, Drift drift) implements Serializable {
  public Tally merge(Tally other) {
    return new Tally(lostPixels + other.lostPixels, drift.plus(other.drift));
  }
}
