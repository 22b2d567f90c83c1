package org.punctum.core.solve;

import java.io.Serializable;

/** Where the semidefinite solver stopped. All four measures are relative, and 0 is ideal. */
public record Convergence(
    boolean converged,
    long iterations,
    double primalResidual,
    double dualResidual,
    double gap,
    double rankOneDistance)
    implements Serializable {}
