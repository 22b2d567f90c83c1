package org.punctum.job.reconstruct;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.export.ExportSettings;
import org.punctum.job.plan.PlanOptions;
import org.punctum.job.plan.PlanOptions.PlanChoice;
import org.punctum.job.source.Source;

/**
 * What a run is asked to do.
 *
 * @param batchSignals about how many signals an incremental run commits at once; 0 leaves it open
 * @param summaryFile a place for the summary besides the result, written whatever the outcome
 * @param export the files to draft of each signal while it is in memory
 */
public record Request(
    Source source,
    Path output,
    SolverSettings settings,
    PlanOptions planOptions,
    WriteMode mode,
    boolean skipCorrupt,
    long batchSignals,
    @Nullable Path summaryFile,
    @Nullable ExportSettings export) {
  public Request {
    checkOptions(settings, planOptions, mode, batchSignals);
    for (Path above = summaryFile; above != null; above = above.getParent()) {
      if (above.equals(output) || (above.equals(summaryFile) && above.equals(source.path()))) {
        throw new UsageException(
            "--summary must be a file outside the result, and not the input. The result has"
                + " _summary.json in any case.");
      }
    }
  }

  /** Refuses options that contradict each other, which needs no look at any file. */
  public static void checkOptions(
      SolverSettings settings, PlanOptions planOptions, WriteMode mode, long batchSignals) {
    String whole = settings.needsWholeSignals();
    if (planOptions.choice() == PlanChoice.TILED && whole != null) {
      throw new UsageException(whole + " solves each signal whole, so it cannot use --plan tiled.");
    }
    if (batchSignals < 0) {
      throw new UsageException("--batch-signals must be at least 1, not " + batchSignals + ".");
    }
    if (batchSignals > 0 && mode != WriteMode.INCREMENTAL) {
      throw new UsageException(
          "--batch-signals needs --incremental. Any other run publishes everything at once.");
    }
  }

  Source.Target target(Optional<Provenance> base) {
    return new Source.Target(output, base, mode == WriteMode.INCREMENTAL, skipCorrupt);
  }

  /** Returns the settings that a result must have been made with, for this run to continue it. */
  Map<String, String> settingsToContinue(Optional<Provenance> base) {
    return settingsWith(source.settings(base));
  }

  /**
   * Returns all that decides the result's values, given the source's part. The plan decides none.
   */
  Map<String, String> settingsWith(Map<String, String> ofSource) {
    Map<String, String> all = new LinkedHashMap<>(settings.describe());
    all.putAll(ofSource);
    return all;
  }
}
