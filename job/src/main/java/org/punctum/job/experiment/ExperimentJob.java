package org.punctum.job.experiment;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;

/**
 * Runs an experiment on Spark. The signals are divided among tasks by their number alone, and the
 * tasks' sums are added in order, so the result is the same on any cluster.
 */
public final class ExperimentJob {
  private static final int MOST_SHARES = 64;

  private ExperimentJob() {}

  private record Share(Curve series, long first, long end) implements Serializable {}

  public static FigureFolder.Contents run(
      Engine engine, Experiment experiment, int signals, long seed) {
    List<Integer> snrs = experiment.snrs();
    List<Share> shares = shares(experiment, signals);
    List<List<ErrorSums>> sums;
    try (Progress ignored = engine.progress("Simulating " + experiment.label())) {
      sums =
          engine
              .context()
              .parallelize(shares, shares.size())
              .map(share -> share.series().simulate(seed, share.first(), share.end(), snrs))
              .collect();
    }
    Map<String, List<ErrorSums>> curves = new LinkedHashMap<>();
    for (int i = 0; i < shares.size(); i++) {
      curves.merge(shares.get(i).series().name(), sums.get(i), ExperimentJob::plus);
    }
    return new ExperimentResult(experiment, signals, curves);
  }

  /** The curves take turns, so that progress is even although some cost far more than others. */
  private static List<Share> shares(Experiment experiment, long signals) {
    List<Share> shares = new ArrayList<>();
    long count = Math.min(signals, MOST_SHARES);
    for (long i = 0; i < count; i++) {
      for (Curve series : experiment.series()) {
        shares.add(new Share(series, signals * i / count, signals * (i + 1) / count));
      }
    }
    return shares;
  }

  private static List<ErrorSums> plus(List<ErrorSums> some, List<ErrorSums> others) {
    return IntStream.range(0, some.size()).mapToObj(i -> some.get(i).plus(others.get(i))).toList();
  }
}
