package org.punctum.core.solve;

import org.punctum.core.contract.PublicApi;

/** How intensities become entries. */
@PublicApi
public enum Estimator {
  /** The paper's: the top eigenpair of each block. */
  ALGEBRAIC,
  /** Maximum likelihood under Gaussian noise. */
  ML,
  /** Maximum likelihood under photon noise and read noise. */
  POISSON,
  /** The paper's semidefinite program, which takes a signal whole. */
  SDP
}
