package org.punctum.core.fourier;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.punctum.core.signal.ComplexSamples;

class ChirpTransformTest {
  @Test
  void itEqualsTheSumForAnySizeRateAndOrigins() {
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      int inputs = 1 + random.nextInt(40);
      int outputs = 1 + random.nextInt(40);
      int lines = trial == 0 ? 300 : 1 + random.nextInt(50);
      double from = 20 * random.nextGaussian();
      double to = 20 * random.nextGaussian();
      double rate = random.nextGaussian() / 10;
      double[] re = random.doubles((long) inputs * lines).toArray();
      double[] im = random.doubles((long) inputs * lines).toArray();

      ComplexSamples rows =
          new ChirpTransform(inputs, from, outputs, to, rate)
              .columnsToRows(ComplexSamples.of(re, im), new Fourier());

      double worst = 0;
      for (int i = 0; i < lines * outputs; i++) {
        Complex gap = new Complex(-rows.re().get(i), -rows.im().get(i));
        for (int k = 0; k < inputs; k++) {
          int at = k * lines + i / outputs;
          double phase = 2 * Math.PI * rate * (k - from) * (i % outputs - to);
          gap = gap.add(new Complex(re[at], im[at]).multiply(new Complex(0, phase).exp()));
        }
        worst = Math.max(worst, gap.abs());
      }
      assertThat(worst).as("trial %s", trial).isLessThan(1e-6 * inputs);
    }
  }
}
