package org.punctum.core.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.punctum.core.sdp.Hermitian;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.sdp.Signals;
import org.punctum.core.sdp.Tree;
import org.punctum.core.signal.ComplexSamples;

/** The two conditions under which the semidefinite program has only one feasible point. */
class UniquenessTest {
  private final Random random = new Random(5);

  @ParameterizedTest
  @EnumSource
  void bothConditionsHoldForRandomSignals(Tree tree) {
    for (int length = 2; length <= 32; length++) {
      assertConditions(tree, Signals.gaussian(length, random), true);
    }
  }

  @Test
  void zerosAreHarmlessWhereNoBlocksShareThem() {
    assertConditions(Tree.STAR, Signals.real(1, 0, 2, 0, 0), true);
    assertConditions(Tree.PATH, Signals.real(0, 1, -2, 3, 0), true);
  }

  /** The paper claims a certificate for every signal; these have twins, so they can have none. */
  @Test
  void bothFailForAZeroThatBlocksShare() {
    assertThat(Signals.intensities(Tree.PATH, Signals.real(1, 0, 2)))
        .containsExactly(Signals.intensities(Tree.PATH, Signals.real(1, 0, -2)), within(1e-15));
    assertConditions(Tree.PATH, Signals.real(1, 0, 2), false);
    assertConditions(Tree.PATH, Signals.real(1, 0, 0, 2), false);
    assertConditions(Tree.STAR, Signals.real(0, 1, 2), false);
    assertConditions(Tree.STAR, Signals.real(0, 0, 0), false);
  }

  /** For a constant signal each q is (−1, 1)/√2, so Y is half the path's Laplacian. */
  @Test
  void theCertificateOfAConstantIsKnown() {
    DualCertificate certificate = DualCertificate.of(Tree.PATH, Signals.real(1, 1, 1, 1, 1, 1));
    double[] eigenvalues =
        Signals.ensemble(Tree.PATH, 6).adjoint(certificate.weights()).eigenvalues();
    for (int k = 0; k < 6; k++) {
      assertThat(eigenvalues[k]).isCloseTo(1 - Math.cos(Math.PI * k / 6), within(1e-14));
    }
  }

  @Test
  void aCertificateDoesNotCertifyAnotherSignal() {
    double[] weights = DualCertificate.of(Tree.STAR, Signals.gaussian(8, random)).weights();
    DualCertificate other =
        DualCertificate.check(Signals.ensemble(Tree.STAR, 8), weights, Signals.gaussian(8, random));
    assertThat(other.leakage()).isGreaterThan(0.01);
    assertThat(other.holds()).isFalse();
  }

  /** Matrices that vanish on the diagonal and the tree are unseen, and by dimension no others. */
  @ParameterizedTest
  @EnumSource
  void theNullSpaceIsWhatLiesOffTheTree(Tree tree) {
    for (int length = 2; length <= 9; length++) {
      MeasurementVectors vectors = Signals.ensemble(tree, length);
      assertThat(NullSpace.dimension(vectors)).isEqualTo(length * length - (3 * length - 2));
      Hermitian seen = vectors.adjoint(Signals.noisy(new double[vectors.count()], 1, random));
      for (int child = 1; child < length; child++) {
        for (int other = 0; other < child; other++) {
          assertThat(seen.get(child, other).modulus() > 0)
              .isEqualTo(other == tree.parent(child - 1));
        }
      }
    }
  }

  @Test
  void randomVectorsNeedToBeTwiceAsManyAsEntriesLessOne() {
    ComplexSamples signal = Signals.gaussian(6, random);
    for (int count : new int[] {10, 11}) {
      MeasurementVectors vectors = MeasurementVectors.random(count, 6, random::nextGaussian);
      assertThat(NullSpace.isInjectiveOnTangent(vectors, signal)).isEqualTo(count == 11);
    }
  }

  private static void assertConditions(Tree tree, ComplexSamples signal, boolean expected) {
    assertThat(DualCertificate.of(tree, signal).holds()).isEqualTo(expected);
    assertThat(NullSpace.isInjectiveOnTangent(Signals.ensemble(tree, signal.length()), signal))
        .isEqualTo(expected);
  }
}
