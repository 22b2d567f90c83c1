package org.punctum.core.block;

import org.punctum.core.block.BlockModel.Unknowns;

/**
 * One block's model, linearised about its solution. That splits the noise of its values in two. The
 * part that no choice of the unknowns explains measures the noise, and the part that moves z is the
 * error of z. The radial direction is along z, and the tangential one across it. One instance is
 * reused for many blocks.
 */
public final class Linearisation {
  private static final NoiseModel EVEN = NoiseModel.gaussian(1);

  private final BlockModel model;
  private final Lifting lifting;
  private final PartialFit partialFit;
  private final int count;
  private final double[] mean;
  private final double[] residual;
  private final Projection even;
  private final Projection weighted;
  private double[] values;
  private boolean complete;
  private double first;
  private double second;
  private double cos;
  private double sin;

  public Linearisation(BlockModel model) {
    this.model = model;
    lifting = model.lifting();
    partialFit = model.partialFit();
    count = lifting.count();
    mean = new double[count];
    residual = new double[count];
    values = new double[count];
    even = new Projection(count);
    weighted = new Projection(count);
  }

  /** Moves to a block, and returns false if its values do not determine it. */
  public boolean at(double[] blockValues) {
    values = blockValues;
    BlockMatrix q = lifting.matrix(values);
    complete = !q.lost();
    if (!complete) {
      q = partialFit.fit(values);
      if (q.lost()) {
        return false;
      }
    }
    locate(q);
    return project(even, EVEN);
  }

  /** |z|². */
  public double energy() {
    return second * second;
  }

  /** What the model says that a mask records. */
  public double mean(int mask) {
    return mean[mask];
  }

  /** How that changes with the phase between the mask's two coefficients, for each radian. */
  public double slopeByStep(int mask) {
    double across = cos * lifting.column(Lifting.IM)[mask] - sin * lifting.column(Lifting.RE)[mask];
    return -first * second * across;
  }

  /** What is left of each value after the best fit; 0 for a lost one. Valid until the next call. */
  public double[] residuals() {
    for (int m = 0; m < count; m++) {
      residual[m] = Double.isFinite(values[m]) ? values[m] - mean[m] : 0;
    }
    even.remove(residual);
    return residual;
  }

  /** How much of a change in the value of mask n remains in the residual of mask m. */
  public double remainder(int m, int n) {
    return Double.isFinite(values[m]) ? (m == n ? 1 : 0) - even.fitted(m, n) : 0;
  }

  /** How noise in the values spreads into z, under the model's estimator. */
  public EntryVariance entryVariance() {
    Projection fit = even;
    if (model.assumed() == null && complete && model.unknowns() == Unknowns.ENTRY) {
      differentiateAlgebraic(weighted.radialInfluence, weighted.tangentialInfluence);
      fit = weighted;
    } else if (model.weighting().slope() > 0 && project(weighted, model.weighting())) {
      fit = weighted;
    }
    return EntryVariance.through(fit.radialInfluence, fit.tangentialInfluence, mean);
  }

  private void locate(BlockMatrix q) {
    double modulus = Math.sqrt(q.cross());
    cos = modulus > 0 ? q.re() / modulus : 1;
    sin = modulus > 0 ? q.im() / modulus : 0;
    first = model.unknowns() == Unknowns.PAIR ? Math.sqrt(q.firstIntensity()) : model.anchor();
    second = lifting.masks().stepped() ? modulus / first : Math.sqrt(q.secondIntensity());
    double product = first * second;
    BlockMatrix solved =
        model.unknowns() == Unknowns.PRODUCT
            ? q
            : new BlockMatrix(first * first, second * second, product * cos, product * sin);
    for (int m = 0; m < count; m++) {
      mean[m] = lifting.intensity(m, solved);
    }
  }

  private boolean project(Projection projection, NoiseModel noise) {
    Unknowns unknowns = model.unknowns();
    double[] q11 = lifting.column(Lifting.Q11);
    double[] q22 = lifting.column(Lifting.Q22);
    double[] re = lifting.column(Lifting.RE);
    double[] im = lifting.column(Lifting.IM);
    for (int m = 0; m < count; m++) {
      double along = cos * re[m] + sin * im[m];
      double across = cos * im[m] - sin * re[m];
      double weight = noise.slope() == 0 ? 1 : noise.floor() / noise.variance(mean[m]);
      projection.weight[m] = Double.isFinite(values[m]) ? weight : 0;
      projection.radial[m] =
          first * along + (unknowns == Unknowns.PRODUCT ? 0 : 2 * second * q22[m]);
      projection.tangential[m] = unknowns == Unknowns.PAIR ? across : first * across;
      projection.nuisance[m] =
          unknowns == Unknowns.PAIR ? 2 * first * q11[m] + second * along : q22[m];
    }
    return projection.prepare(unknowns != Unknowns.ENTRY);
  }

  /** First-order perturbation of the top eigenpair, or for phase steps of Q21/r. */
  private void differentiateAlgebraic(double[] radial, double[] tangential) {
    double p = first * first;
    double z = second * second;
    double norm = 1 / (2 * (p + z) * (p + z));
    boolean stepped = lifting.masks().stepped();
    double byQ11 = stepped ? 0 : -second * p * norm;
    double byQ22 = stepped ? 0 : second * (z + 2 * p) * norm;
    double byAlong = stepped ? 1 / first : 2 * first * p * norm;
    double byAcross = 1 / first;
    for (int m = 0; m < count; m++) {
      double re = lifting.dual(Lifting.RE)[m];
      double im = lifting.dual(Lifting.IM)[m];
      radial[m] =
          byQ11 * lifting.dual(Lifting.Q11)[m]
              + byQ22 * lifting.dual(Lifting.Q22)[m]
              + byAlong * (cos * re + sin * im);
      tangential[m] = byAcross * (cos * im - sin * re);
    }
  }
}
