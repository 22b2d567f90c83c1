package org.punctum.core.bench;

import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.punctum.core.bench.BenchModel.Images;
import org.punctum.core.compare.Overlap;
import org.punctum.core.optics.Bench;

/**
 * What the recovery makes of frames that are drawn from its own result (a parametric bootstrap).
 * There the truth is known and the model is right, so it shows the error and the residuals that the
 * noise and the lost pixels cause.
 *
 * @param inHoles the part of the NMSE that lies in the holes of the frames
 */
record Bootstrap(double nmse, double inHoles, ResidualPower residuals) {
  /** Fixed, so that the same frames always get the same quality. */
  private static final long SEED = 0;

  /** Below this NMSE, a few steps from the truth reach the same field as the whole method. */
  private static final double NEARLY_LINEAR = 0.01;

  private static final int STEPS_FROM_TRUTH = 6;

  static Bootstrap of(BenchMethod method, FieldFit fit) {
    NormalizedGaussianSampler normal =
        ZigguratSampler.NormalizedGaussian.of(RandomSource.XO_RO_SHI_RO_128_PP.create(SEED));
    BenchModel model = fit.model();
    boolean holes = fit.frames.hasHoles();
    FloatField truth = holes ? lightInHoles(fit, normal).add(1, fit.field()) : fit.field();
    Images images = holes ? model.images(truth) : fit.images();
    BenchFrames drawn = draw(model, images, fit.frames, normal);
    if (method.converges() && !holes) {
      FieldFit fromTruth = new FieldFit(model, drawn, truth);
      fromTruth.refine(STEPS_FROM_TRUTH);
      Bootstrap quick = compare(method, fromTruth, truth);
      if (quick.nmse < NEARLY_LINEAR) {
        return quick;
      }
    }
    FieldFit again = new FieldFit(model, drawn);
    method.fitField(again);
    return compare(method, again, truth);
  }

  private static Bootstrap compare(BenchMethod method, FieldFit again, FloatField truth) {
    BenchModel model = again.model();
    BenchGrid grid = model.grid();
    Bench bench = method.bench();
    FloatField found = grid.cameraSpectrum(method.result(again));
    FloatField expected = grid.cameraSpectrum(truth);
    double nmse =
        Overlap.of(
                bench.clearAnchor(grid.image(found, model.axis(), 1)),
                bench.clearAnchor(grid.image(expected, model.axis(), 1)))
            .nmse();
    FloatField error = found.add(-1, expected);
    double inHoles =
        again.frames.holes.stream().mapToDouble(i -> error.intensity(grid.cameraIndex(i))).sum();
    return new Bootstrap(
        nmse, nmse * inHoles / error.dot(error), again.residuals(method.refines()));
  }

  /** The result may lack what a hole hides, so the test adds light there to be found. */
  private static FloatField lightInHoles(FieldFit fit, NormalizedGaussianSampler normal) {
    BenchGrid grid = fit.frames.grid;
    FloatField spectrum = FloatField.zeros(grid.length());
    fit.frames.holes.stream()
        .forEach(
            i -> {
              double deviation = Math.sqrt(fit.frames.level[i] / (2 * grid.share()));
              spectrum.re()[i] = (float) (deviation * normal.sample());
              spectrum.im()[i] = (float) (deviation * normal.sample());
            });
    return grid.field(spectrum);
  }

  private static BenchFrames draw(
      BenchModel model, Images images, BenchFrames like, NormalizedGaussianSampler normal) {
    float[][] photons = new float[like.masks()][like.grid.length()];
    double read = like.readVariance();
    for (int mask = 0; mask < photons.length; mask++) {
      float[] weights = like.weights[mask];
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] > 0) {
          double mean = images.combine(model.theta()[mask], i);
          double variance = ((mean > 0 ? mean : 0) + read) / weights[i];
          photons[mask][i] = (float) (mean + Math.sqrt(variance) * normal.sample());
        }
      }
    }
    return like.with(photons);
  }
}
