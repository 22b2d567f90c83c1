package org.punctum.job.plan;

import java.util.List;
import java.util.function.Supplier;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.job.catalog.SignalEntry.SignalLabel;

/** Solves whole signals into a task's part of the result. One bad signal stops no other. */
final class WholeSolver {
  private final SignalSolver solver;
  private final ResultPart part;

  WholeSolver(SolverSettings settings, ResultPart part) {
    solver = new SignalSolver(settings);
    this.part = part;
  }

  /** Writes the signal, or the {@link Rejection} of it that the frames or the solver throw. */
  void solve(SignalLabel signal, Supplier<List<Samples>> frames) {
    Solution solution;
    try {
      solution = solver.solve(signal.shape(), frames.get());
    } catch (Rejection rejection) {
      reject(signal, rejection.getMessage());
      return;
    }
    SignalSegment pixels =
        new SignalSegment(
            signal.id(),
            solution.shape(),
            0,
            solution.values(),
            solution.variance(),
            solution.mean());
    part.write(pixels);
    part.write(signal, solution.quality());
    part.export(pixels, solution.quality());
  }

  void reject(SignalLabel signal, String reason) {
    part.write(signal, Quality.rejected(reason));
  }
}
