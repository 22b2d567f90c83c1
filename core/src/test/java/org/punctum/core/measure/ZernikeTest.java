package org.punctum.core.measure;

import static java.lang.Math.cos;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.punctum.testkit.Python;

class ZernikeTest {
  /** Table I of Noll (1976), from term 1 on, as functions of r and θ. */
  static final List<DoubleBinaryOperator> NOLL =
      List.of(
          (r, t) -> 1,
          (r, t) -> 2 * r * cos(t),
          (r, t) -> 2 * r * sin(t),
          (r, t) -> sqrt(3) * (2 * r * r - 1),
          (r, t) -> sqrt(6) * r * r * sin(2 * t),
          (r, t) -> sqrt(6) * r * r * cos(2 * t),
          (r, t) -> sqrt(8) * (3 * pow(r, 3) - 2 * r) * sin(t),
          (r, t) -> sqrt(8) * (3 * pow(r, 3) - 2 * r) * cos(t),
          (r, t) -> sqrt(8) * pow(r, 3) * sin(3 * t),
          (r, t) -> sqrt(8) * pow(r, 3) * cos(3 * t),
          (r, t) -> sqrt(5) * (6 * pow(r, 4) - 6 * r * r + 1),
          (r, t) -> sqrt(10) * (4 * pow(r, 4) - 3 * r * r) * cos(2 * t),
          (r, t) -> sqrt(10) * (4 * pow(r, 4) - 3 * r * r) * sin(2 * t),
          (r, t) -> sqrt(10) * pow(r, 4) * cos(4 * t),
          (r, t) -> sqrt(10) * pow(r, 4) * sin(4 * t),
          (r, t) -> sqrt(12) * (10 * pow(r, 5) - 12 * pow(r, 3) + 3 * r) * cos(t),
          (r, t) -> sqrt(12) * (10 * pow(r, 5) - 12 * pow(r, 3) + 3 * r) * sin(t),
          (r, t) -> sqrt(12) * (5 * pow(r, 5) - 4 * pow(r, 3)) * cos(3 * t),
          (r, t) -> sqrt(12) * (5 * pow(r, 5) - 4 * pow(r, 3)) * sin(3 * t),
          (r, t) -> sqrt(12) * pow(r, 5) * cos(5 * t),
          (r, t) -> sqrt(12) * pow(r, 5) * sin(5 * t),
          (r, t) -> sqrt(7) * (20 * pow(r, 6) - 30 * pow(r, 4) + 12 * r * r - 1));

  @Test
  void theFirstTermsAreThoseOfNollsTable() {
    Random random = new Random(1);
    for (int j = 1; j <= NOLL.size(); j++) {
      for (int trial = 0; trial < 10; trial++) {
        double r = random.nextDouble();
        double t = 7 * random.nextDouble();
        assertThat(Zernike.noll(j).at(r * cos(t), r * sin(t)))
            .as("term %s", j)
            .isCloseTo(NOLL.get(j - 1).applyAsDouble(r, t), within(1e-12));
      }
    }
  }

  @Test
  void allTermsAgreeWithSciPy() throws Exception {
    String printed =
        Python.run(
            """
            import numpy as np
            from scipy.special import eval_jacobi
            r, t, j = 0.83, 0.4, 0
            for n in range(15):
                for m in range(n % 2, n + 1, 2):
                    k = (n - m) // 2
                    radial = (-1)**k * r**m * eval_jacobi(k, m, 0, 1 - 2 * r * r) * np.sqrt(n + 1)
                    for _ in range(2 if m else 1):
                        j += 1
                        print(radial * (np.sqrt(2) * (np.sin if j % 2 else np.cos)(m * t) if m else 1))
            """);
    assertThat(
            IntStream.rangeClosed(1, Zernike.MOST_TERMS)
                .mapToDouble(j -> Zernike.noll(j).at(0.83 * cos(0.4), 0.83 * sin(0.4)))
                .toArray())
        .containsExactly(printed.lines().mapToDouble(Double::parseDouble).toArray(), within(1e-11));
  }

  @Test
  void everyTermHasANameOfItsOwn() {
    assertThat(IntStream.rangeClosed(1, Zernike.MOST_TERMS).mapToObj(j -> Zernike.noll(j).name()))
        .doesNotHaveDuplicates()
        .startsWith(
            "piston",
            "tilt_x",
            "tilt_y",
            "defocus",
            "astigmatism_sin",
            "astigmatism_cos",
            "coma_y",
            "coma_x",
            "trefoil_sin",
            "trefoil_cos",
            "spherical");
  }
}
