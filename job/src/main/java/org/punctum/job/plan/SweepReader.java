package org.punctum.job.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.IntensityRows;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.OpenRowGroups;
import org.punctum.job.catalog.SignalEntry;

/** Reads sweeps, and solves each signal as soon as its last row is in, while it is in the cache. */
final class SweepReader {
  private final WholePlan plan;
  private final OpenRowGroups table;
  private final WholeSolver solver;
  private final Map<Integer, FrameAssembler> unfinished = new HashMap<>();
  private @Nullable FrameAssembler spare;

  SweepReader(WholePlan plan, OpenRowGroups table, WholeSolver solver) {
    this.plan = plan;
    this.table = table;
    this.solver = solver;
  }

  void read(Sweep sweep) {
    List<SignalEntry> signals = sweep.signals();
    int[] spansLeft = new int[signals.size()];
    for (int index = 0; index < spansLeft.length; index++) {
      SignalEntry signal = signals.get(index);
      spansLeft[index] = signal.spans().size();
      if (signal.problem() != null) {
        solver.reject(signal.label(), signal.problem());
      }
    }
    for (Sweep.Stop stop : sweep.stops()) {
      int index = stop.signal();
      if (spansLeft[index] == 0) {
        continue;
      }
      SignalEntry signal = signals.get(index);
      FrameAssembler frames = unfinished.computeIfAbsent(index, first -> begin(signal));
      try {
        readRows(stop.span(), frames);
        if (--spansLeft[index] == 0) {
          solver.solve(signal.label(), frames::finish);
        }
      } catch (Rejection rejection) {
        spansLeft[index] = 0;
        solver.reject(signal.label(), rejection.getMessage());
      }
      if (spansLeft[index] == 0) {
        spare = unfinished.remove(index);
      }
    }
  }

  private void readRows(RowSpan span, FrameAssembler frames) {
    IntensityRows rows = table.rows(span.group());
    for (long row = span.first(); row < span.end(); row++) {
      int mask = (int) rows.mask(row) - plan.firstMask();
      frames.add(mask, (int) rows.offset(row), rows.values(row)::read);
    }
  }

  private FrameAssembler begin(SignalEntry signal) {
    int blocks = (int) Geometry.of(plan.settings().setup(), signal.shape()).blocks();
    FrameAssembler frames = spare != null && spare.holds(signal.masks(), blocks) ? spare : null;
    spare = null;
    if (frames == null) {
      Precision precision = plan.table().inventory().schema().precision();
      frames = new FrameAssembler(precision, signal.masks(), blocks);
    }
    return frames.begin(plan.firstMask(), LongUnaryOperator.identity());
  }
}
