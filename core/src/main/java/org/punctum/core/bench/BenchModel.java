package org.punctum.core.bench;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.punctum.core.block.Lifting;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.OpticalAxis;

/**
 * The instrument as it is believed to be, which turns a field into frames.
 *
 * @param amplitude of the light on the anchor, in root photons a modulator pixel
 * @param anchor R
 * @param anchorImage H|R|²
 * @param theta each frame's weights of the five {@link Images}
 */
record BenchModel(
    BenchGrid grid,
    MaskSet masks,
    AnchorSpectrum lens,
    OpticalAxis axis,
    double amplitude,
    FloatField anchor,
    float[] anchorImage,
    double[][] theta) {
  static final int ANCHOR = Lifting.Q11;
  static final int SPECIMEN = Lifting.Q22;
  static final int RE = Lifting.RE;
  static final int IM = Lifting.IM;
  static final int BACKGROUND = 4;
  static final int TERMS = 5;

  /** H|R|², H|S|² and HC. The fifth image is 1 everywhere. */
  record Images(float[] anchor, float[] specimen, FloatField cross) {
    double combine(double[] weights, int i) {
      return weights[ANCHOR] * anchor[i]
          + weights[SPECIMEN] * specimen[i]
          + weights[RE] * cross.re()[i]
          + weights[IM] * cross.im()[i]
          + weights[BACKGROUND];
    }
  }

  /** The masks as they were meant, and the anchor as bright as the aperture is on average. */
  static BenchModel nominal(Bench bench, MaskSet masks, BenchFrames frames, OpticalAxis axis) {
    double[][] theta =
        masks.masks().stream().map(m -> Arrays.copyOf(m.lifted(), TERMS)).toArray(double[][]::new);
    double photons = IntStream.range(0, masks.count()).mapToDouble(frames::sum).sum();
    if (!(photons > 0)) {
      throw new Rejection("its frames hold no light");
    }
    double amplitude =
        Math.sqrt(photons / total(theta, SPECIMEN) / (double) bench.aperture().pixels());
    return of(frames.grid, masks, new AnchorSpectrum(bench), axis, amplitude, theta);
  }

  private static BenchModel of(
      BenchGrid grid,
      MaskSet masks,
      AnchorSpectrum lens,
      OpticalAxis axis,
      double amplitude,
      double[][] theta) {
    FloatField anchor = lens.on(grid, axis).multiply(amplitude);
    float[] image = grid.blurIntensity(anchor.intensities());
    return new BenchModel(grid, masks, lens, axis, amplitude, anchor, image, theta);
  }

  static double total(double[][] theta, int term) {
    return Arrays.stream(theta).mapToDouble(weights -> weights[term]).sum();
  }

  BenchModel withAxis(OpticalAxis other) {
    return of(grid, masks, lens, other, amplitude, theta);
  }

  BenchModel withTheta(double[][] other) {
    return new BenchModel(grid, masks, lens, axis, amplitude, anchor, anchorImage, other);
  }

  BenchModel withAnchorTimes(double factor) {
    float[] image = new float[anchorImage.length];
    FloatField.add(image, (float) (factor * factor), anchorImage);
    FloatField scaled = anchor.copy().multiply(factor);
    return new BenchModel(grid, masks, lens, axis, amplitude * factor, scaled, image, theta);
  }

  Images images(FloatField x) {
    FloatField spectrum = grid.spectrum(x);
    float[] specimen = grid.blurIntensity(spectrum.intensities());
    return new Images(anchorImage, specimen, grid.blurCross(spectrum.multiplyByConjugate(anchor)));
  }
}
