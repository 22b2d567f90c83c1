/**
 * The reconstruction method. Start with {@link org.punctum.core.solve.SignalSolver#solve}, which
 * lists its steps.
 */
package org.punctum.core.solve;
