package org.punctum.core.theory;

/**
 * The paper's bounds on the error of its algebraic algorithm (section 4), under noise ν on the
 * intensities. The error is taken after the best global phase. Two are corrected, as noted.
 *
 * <p>Throughout, μ is the least modulus of an entry that blocks share: the anchor for Ψ, and all
 * but the ends for Φ. γ is the share of a block's error that passes to the next; the theorems hold
 * with {@link #propagation}, and the paper's plots take 1/2.
 */
public final class StabilityBounds {
  private StabilityBounds() {}

  /** Lemma 4.1: ‖ΔQ‖ ≤ √(1 + 1/K)·‖ν‖, in the Frobenius norm, for blocks of K entries. */
  public static double matrixErrorAtMost(int order, double noiseNorm) {
    return Math.sqrt(1 + 1.0 / order) * noiseNorm;
  }

  /**
   * Lemma 4.1, corrected: ‖ΔQ‖ ≥ ‖ν‖/√K, which equal noise on all masks attains. The paper has ‖ν‖,
   * from taking the least eigenvalue of its matrix B to be K² where it is K.
   */
  public static double matrixErrorAtLeast(int order, double noiseNorm) {
    return noiseNorm / Math.sqrt(order);
  }

  /**
   * Lemma 4.2, corrected: the norm of the error of a block x, given ‖x‖ and the spectral norm ε of
   * ΔQ. The branches meet at ‖x‖² = 3ε, as in the proof; the statement prints ‖x‖ = 3ε.
   */
  public static double blockError(double blockNorm, double matrixError) {
    return blockNorm * blockNorm >= 3 * matrixError && blockNorm > 0
        ? 2 * matrixError / blockNorm
        : Math.sqrt(7 * matrixError);
  }

  /** The paper's upper bound on γ, max |x[n]|²/μ². It is never below 1. */
  public static double propagation(double largestModulus, double mu) {
    return (largestModulus / mu) * (largestModulus / mu);
  }

  /** Theorem 4.3 for weak noise: E‖x − x̃‖² ≤ 12·(1 + γ)/μ²·E‖ν‖². */
  public static double psiWeakNoise(double mu, double gamma, double noiseEnergy) {
    return 12 * (1 + gamma) / (mu * mu) * noiseEnergy;
  }

  /** Theorem 4.3 for strong noise: E‖x − x̃‖² ≤ 14·√(3/2)·(1 + γ)·√(N − 1)·E‖ν‖. */
  public static double psiStrongNoise(int length, double gamma, double noiseNorm) {
    return 14 * Math.sqrt(1.5) * (1 + gamma) * Math.sqrt(length - 1.0) * noiseNorm;
  }

  /**
   * Theorem 4.4, for weak noise: E‖x − x̃‖² ≤ C₃·E‖ν‖², with C₃ = 6/(μ²·(N − 1))·Σₘ (N − m −
   * 1)·(2γ)ᵐ. With a γ above 1/2 it overflows to infinity for long signals.
   */
  public static double phiWeakNoise(int length, double mu, double gamma, double noiseEnergy) {
    double sum = 0;
    for (int m = length - 2; m >= 0; m--) {
      sum = sum * 2 * gamma + (length - m - 1);
    }
    return noiseEnergy == 0 ? 0 : 6 * sum / (mu * mu * (length - 1)) * noiseEnergy;
  }
}
