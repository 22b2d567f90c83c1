package org.punctum.core.optics;

import org.punctum.core.contract.PublicApi;

/** Which pairs of entries interfere (Pohl, Yang and Boche 2014, section 3). */
@PublicApi
public enum Ensemble {
  /** Ψ: every entry with one anchor. */
  PSI,
  /** Φ: every entry with the next. */
  PHI
}
