package org.punctum.core.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.core.optics.Complex;
import org.punctum.core.sdp.Hermitian;
import org.punctum.core.sdp.Signals;
import org.punctum.core.sdp.Tree;
import org.punctum.core.signal.ComplexSamples;

class TightFrameTest {
  static List<TightFrame> frames() {
    return List.of(TightFrame.paper(), TightFrame.hesse());
  }

  @ParameterizedTest
  @MethodSource("frames")
  void theFormulaGivesTheOuterProduct(TightFrame frame) {
    Random random = new Random(frame.order());
    for (int trial = 0; trial < 50; trial++) {
      ComplexSamples x = Signals.gaussian(frame.order(), random);
      Hermitian q = frame.lift(frame.vectors().intensities(x));
      for (int i = 0; i < x.length(); i++) {
        for (int j = 0; j < x.length(); j++) {
          Complex expected = Complex.at(x, i).times(Complex.at(x, j).conjugate());
          assertThat(q.get(i, j).re()).isCloseTo(expected.re(), within(1e-13));
          assertThat(q.get(i, j).im()).isCloseTo(expected.im(), within(1e-13));
        }
      }
      assertThat(Signals.nmse(q.principalVector(), x)).isLessThan(1e-26);
    }
  }

  @Test
  void nineIntensitiesGiveABlockOfThree() {
    assertThat(TightFrame.hesse().order()).isEqualTo(3);
    assertThat(TightFrame.hesse().vectors().count()).isEqualTo(9);
  }

  @Test
  void negativeIntensitiesGiveZeroAndNotNaN() {
    ComplexSamples x = TightFrame.paper().lift(new double[] {-1, -1, -1, -1}).principalVector();
    assertThat(Complex.at(x, 0).modulus() + Complex.at(x, 1).modulus()).isZero();
  }

  @Test
  void refusesVectorsThatAreNotSuchAFrame() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TightFrame.orbit(Signals.real(0.6, 0.8, 0)))
        .withMessageContaining("not 2-uniform");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new TightFrame(Signals.ensemble(Tree.PATH, 3)))
        .withMessageContaining("need 9 vectors, not 8");
  }
}
