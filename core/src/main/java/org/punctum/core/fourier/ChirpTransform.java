package org.punctum.core.fourier;

import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * y[j] = Σ x[k]·e^(2πi·rate·(k − from)·(j − to)) for any real rate and origins, in N log N, by
 * Bluestein's convolution. It is the Fourier sum between grids that no DFT connects.
 *
 * @param from the index, not necessarily whole, at which the input's coordinate is zero
 * @param to the same for the output
 */
public record ChirpTransform(int inputs, double from, int outputs, double to, double rate) {
  /** Lines that are convolved together. */
  private static final int BATCH = 128;

  /** Transforms each column of a row-major matrix, and returns the results as rows, in floats. */
  public ComplexSamples columnsToRows(ComplexSamples matrix, Fourier fourier) {
    int lines = matrix.length() / inputs;
    int length = (int) Factors.smoothAbove(inputs + outputs - 1L);
    Chirp before = Chirp.of(inputs, from, rate);
    Chirp after = Chirp.of(outputs, to, rate);
    Chirp kernel = kernel(length, fourier);
    float[] inRe = floats(matrix.re());
    float[] inIm = floats(matrix.im());
    float[] outRe = new float[lines * outputs];
    float[] outIm = new float[lines * outputs];
    int batches = (lines + BATCH - 1) / BATCH;
    for (int batch = 0; batch < batches; batch++) {
      int first = batch * lines / batches;
      int count = (batch + 1) * lines / batches - first;
      float[] re = new float[length * count];
      float[] im = new float[length * count];
      for (int k = 0; k < inputs; k++) {
        System.arraycopy(inRe, k * lines + first, re, k * count, count);
        System.arraycopy(inIm, k * lines + first, im, k * count, count);
      }
      ComplexSamples work = new ComplexSamples(Samples.of(re), Samples.of(im));
      before.multiplyRows(re, im, count);
      fourier.along(Direction.FORWARD, 1, length, count, work);
      kernel.multiplyRows(re, im, count);
      fourier.along(Direction.INVERSE, 1, length, count, work);
      after.multiplyRows(re, im, count);
      for (int line = 0; line < count; line++) {
        for (int j = 0, at = (first + line) * outputs; j < outputs; j++, at++) {
          outRe[at] = re[j * count + line];
          outIm[at] = im[j * count + line];
        }
      }
    }
    return new ComplexSamples(Samples.of(outRe), Samples.of(outIm));
  }

  /** Transforms a row-major image along both sides. */
  public static ComplexSamples apply(
      ChirpTransform down, ChirpTransform across, ComplexSamples image, Fourier fourier) {
    return across.columnsToRows(down.columnsToRows(image, fourier), fourier);
  }

  /** The spectrum of the chirp at each difference j − k, since 2uv = u² + v² − (v − u)². */
  private Chirp kernel(int length, Fourier fourier) {
    Chirp chirp = Chirp.of(inputs + outputs - 1, inputs - 1 + to - from, -rate);
    Chirp kernel = new Chirp(new double[length], new double[length]);
    for (int i = 0; i < chirp.re.length; i++) {
      int at = Math.floorMod(i - (inputs - 1), length);
      kernel.re[at] = chirp.re[i];
      kernel.im[at] = chirp.im[i];
    }
    fourier.along(Direction.FORWARD, 1, length, 1, ComplexSamples.of(kernel.re, kernel.im));
    return kernel;
  }

  private static float[] floats(Samples samples) {
    if (samples instanceof Samples.Floats floats) {
      return floats.array();
    }
    float[] rounded = new float[samples.length()];
    samples.copyTo(0, Samples.of(rounded), 0, rounded.length);
    return rounded;
  }

  /** One complex factor for each row of a matrix. */
  private record Chirp(double[] re, double[] im) {
    /** e^(πi·rate·(n − origin)²). */
    static Chirp of(int count, double origin, double rate) {
      Chirp chirp = new Chirp(new double[count], new double[count]);
      for (int n = 0; n < count; n++) {
        double phase = Math.PI * rate * (n - origin) * (n - origin);
        chirp.re[n] = Math.cos(phase);
        chirp.im[n] = Math.sin(phase);
      }
      return chirp;
    }

    void multiplyRows(float[] matrixRe, float[] matrixIm, int width) {
      for (int row = 0; row < re.length; row++) {
        float byRe = (float) re[row];
        float byIm = (float) im[row];
        for (int i = row * width; i < (row + 1) * width; i++) {
          float a = matrixRe[i];
          float b = matrixIm[i];
          matrixRe[i] = a * byRe - b * byIm;
          matrixIm[i] = a * byIm + b * byRe;
        }
      }
    }
  }
}
