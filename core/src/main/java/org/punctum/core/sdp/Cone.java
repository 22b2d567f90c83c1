package org.punctum.core.sdp;

/**
 * A symmetric cone, with the Nesterov–Todd scaling W of a slack s and a dual z inside it: W·z =
 * W⁻ᵀ·s = λ. The notation is that of Vandenberghe, "The CVXOPT linear and quadratic cone program
 * solvers" (2010); ∘ is the cone's Jordan product and e its identity.
 */
interface Cone {
  /** The length of the cone's vectors. */
  int size();

  /** The value of s·z on the central path, in units of μ. */
  double degree();

  /** Computes W and λ. Returns false if rounding has put s or z on the boundary. */
  boolean rescale(double[] slack, double[] dual);

  /** The scaled point λ. */
  double[] point();

  /** Replaces v by W⁻ᵀ·v. */
  void scaleSlack(double[] v);

  /** Replaces v by W⁻¹·v. */
  void unscaleDual(double[] v);

  /** Solves λ ∘ out = μ·e − slackStep ∘ dualStep, for scaled steps. */
  void correct(double mu, double[] slackStep, double[] dualStep, double[] out);

  /** The largest t, which may be infinite, for which λ + t·step stays in the cone. */
  double stepLimit(double[] step);
}
