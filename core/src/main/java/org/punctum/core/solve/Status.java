package org.punctum.core.solve;

import java.util.Locale;
import org.punctum.core.contract.PublicApi;

/** How far a signal's result can be trusted. */
@PublicApi
public enum Status {
  /** Nothing was found wrong. */
  OK,
  /** There is a result, and a reason to doubt it. */
  DEGRADED,
  /** There is no result. */
  REJECTED;

  /** The word that tables hold. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
