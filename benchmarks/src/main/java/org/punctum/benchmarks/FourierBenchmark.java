package org.punctum.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.jtransforms.fft.FloatFFT_2D;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * Times the inverse 2-D float DFT on one thread, beside JTransforms on its own interleaved data.
 */
public final class FourierBenchmark {
  private static final List<Shape> SHAPES =
      List.of(
          new Shape(512, 512),
          new Shape(140, 140),
          new Shape(480, 640),
          new Shape(512, 658),
          new Shape(2048, 2048),
          new Shape(487, 619));

  private FourierBenchmark() {}

  public static void main(String[] args) {
    ConcurrencyUtils.setNumberOfThreads(1);
    Workbench.heading("shape", "Punctum, ms", "JTransforms, ms", "speed-up");
    for (Shape shape : SHAPES) {
      double ours = timePunctum(shape);
      double theirs = timeJTransforms(shape);
      Workbench.row(shape, ours, theirs, theirs / ours);
    }
  }

  private static double timePunctum(Shape shape) {
    int pixels = (int) shape.pixels();
    ComplexSamples input = new ComplexSamples(Samples.of(noise(pixels)), Samples.of(noise(pixels)));
    ComplexSamples work = input.slice(0, pixels);
    Fourier fourier = new Fourier();
    return fastestMillis(
        () -> input.copyTo(0, work, 0, pixels), () -> fourier.inverse(shape, work));
  }

  private static double timeJTransforms(Shape shape) {
    float[] input = noise(2 * (int) shape.pixels());
    float[] work = input.clone();
    FloatFFT_2D plan = new FloatFFT_2D(shape.height(), shape.width());
    return fastestMillis(
        () -> System.arraycopy(input, 0, work, 0, input.length),
        () -> plan.complexInverse(work, true));
  }

  private static double fastestMillis(Runnable reset, Runnable transform) {
    return Workbench.least(
        Duration.ofMillis(1500),
        () -> {
          reset.run();
          return 1000 * Workbench.seconds(transform);
        });
  }

  private static float[] noise(int length) {
    Random random = new Random(1);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = random.nextFloat() - 0.5f;
    }
    return values;
  }
}
