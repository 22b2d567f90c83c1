/**
 * Recovery by semidefinite programming: minimise tr X over X ⪰ 0 with ‖A(X) − b‖ ≤ ρ (Pohl, Yang
 * and Boche 2014, sections 5 and 6.2).
 *
 * <p>{@link org.punctum.core.sdp.TreeLift} solves it for Ψ and Φ in O(N) an iteration, and {@link
 * org.punctum.core.sdp.PhaseLift} for any vectors. They share one interior-point method, which is
 * written here because a general solver cannot be told that the normal equations form a tree.
 */
package org.punctum.core.sdp;
