package org.punctum.job.experiment;

import static org.punctum.core.sdp.Tree.PATH;
import static org.punctum.core.sdp.Tree.STAR;
import static org.punctum.core.solve.Estimator.ALGEBRAIC;
import static org.punctum.core.solve.Estimator.ML;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.punctum.job.experiment.Method.Blockwise;
import org.punctum.job.experiment.Method.RandomVectors;
import org.punctum.job.experiment.Method.Semidefinite;

/** The paper's figures, each with our maximum-likelihood estimator beside its curves. */
public enum Experiment {
  PSI("Figure 3: Ψ, N = 512", 30_000),
  PHI("Figure 4: Φ, N = 32 and 512", 30_000),
  SDP("Figure 5: semidefinite recovery, N = 64", 25),
  /** The paper gives no count for this one. */
  COMPARISON("Figure 6: algebraic and semidefinite recovery, N = 64", 1_000);

  private final String title;
  private final int signals;

  Experiment(String title, int signals) {
    this.title = title;
    this.signals = signals;
  }

  /** The name that users type, and the stem of the files. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** How many signals the paper averages. */
  public int signals() {
    return signals;
  }

  String title() {
    return title;
  }

  /** In decibels. Figure 5 has fewer, since each of its dense solves takes about a second. */
  List<Integer> snrs() {
    return IntStream.rangeClosed(0, this == SDP ? 5 : 6).mapToObj(step -> 10 * step).toList();
  }

  List<Curve> series() {
    return switch (this) {
      case PSI ->
          List.of(
              new Curve("fixed-anchor", 512, true, new Blockwise(STAR, false, ALGEBRAIC)),
              new Curve("random-anchor", 512, false, new Blockwise(STAR, false, ALGEBRAIC)),
              new Curve("fixed-anchor-ml", 512, true, new Blockwise(STAR, false, ML)),
              new Curve("random-anchor-ml", 512, false, new Blockwise(STAR, false, ML)));
      case PHI ->
          List.of(
              new Curve("chain-32", 32, false, new Blockwise(PATH, false, ALGEBRAIC)),
              new Curve("chain-512", 512, false, new Blockwise(PATH, false, ALGEBRAIC)),
              new Curve("ring-ml-32", 32, false, new Blockwise(PATH, true, ML)),
              new Curve("ring-ml-512", 512, false, new Blockwise(PATH, true, ML)));
      case SDP ->
          List.of(
              new Curve("psi", 64, false, new Semidefinite(STAR)),
              new Curve("phi", 64, false, new Semidefinite(PATH)),
              new Curve("random-4n", 64, false, new RandomVectors(4)),
              new Curve("random-6n", 64, false, new RandomVectors(6)),
              new Curve("psi-ml", 64, false, new Blockwise(STAR, false, ML)),
              new Curve("phi-ml", 64, false, new Blockwise(PATH, false, ML)));
      case COMPARISON ->
          List.of(
              new Curve("psi-algebraic", 64, false, new Blockwise(STAR, false, ALGEBRAIC)),
              new Curve("phi-algebraic", 64, false, new Blockwise(PATH, false, ALGEBRAIC)),
              new Curve("psi-sdp", 64, false, new Semidefinite(STAR)),
              new Curve("phi-sdp", 64, false, new Semidefinite(PATH)),
              new Curve("psi-ml", 64, false, new Blockwise(STAR, false, ML)),
              new Curve("phi-ring-ml", 64, false, new Blockwise(PATH, true, ML)));
    };
  }

  List<Bound> bounds() {
    return switch (this) {
      case PSI -> List.of(Bound.psi("bound", 512), Bound.cramerRao("cramer-rao", 512));
      case PHI -> List.of(Bound.phi("bound-32", 32), Bound.phi("bound-512", 512));
      case SDP, COMPARISON -> List.of(Bound.psi("psi-bound", 64), Bound.phi("phi-bound", 64));
    };
  }
}
