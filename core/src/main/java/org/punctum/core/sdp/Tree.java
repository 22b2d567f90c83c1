package org.punctum.core.sdp;

/** Which entries the blocks pair. Block k joins entry k + 1 to its parent, an earlier entry. */
public enum Tree {
  /** Ψ with the anchor first: block k is (x[0], x[k + 1]). */
  STAR,
  /** Φ: block k is (x[k], x[k + 1]). */
  PATH;

  public int parent(int block) {
    return this == STAR ? 0 : block;
  }
}
