package org.punctum.core.optics;

import org.punctum.core.contract.PublicApi;

/** What lies between the masks and the detector. */
@PublicApi
public enum Optics {
  /** A lens: the blocks hold the signal's spectrum. */
  FOURIER,
  /** Nothing: the blocks hold the signal's own entries. */
  DIRECT,
  /** A beam from outside the signal, which takes the anchor's place. */
  REFERENCE,
  /** A lens and a real camera, with a small lens on a modulator as the anchor. */
  BENCH
}
