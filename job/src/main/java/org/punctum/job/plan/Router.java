package org.punctum.job.plan;

import java.io.Serializable;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Precision;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Splitter;
import org.punctum.job.plan.PlanOptions.PlanChoice;

/**
 * Chooses each signal's plan from its size and the tasks' memory.
 *
 * @param fairShare the intensities that each core would get if all got the same
 */
record Router(
    PlanChoice choice,
    SolverSettings settings,
    Precision precision,
    long taskMemory,
    long fairShare)
    implements Serializable {
  /** Besides its frames a signal needs these planes: re, im, variance and the FFT's scratch. */
  private static final int WORKING_PLANES = 6;

  /**
   * Tiling costs a few times more, so it pays only for a signal that is several times a core's
   * share.
   */
  private static final int SHARES_OF_A_STRAGGLER = 4;

  private static final long PIXELS_OF_A_STRAGGLER = 1 << 22;

  /** Keeps both planes of a signal within what an array can index. */
  private static final long MOST_WHOLE_PIXELS = 1 << 29;

  /** A solver that iterates over whole frames costs about so much for each value. */
  private static final int ITERATING = 100;

  enum Route {
    /** Rejected by its keys or its size: only its quality row is written. */
    UNREAD,
    /** Whole, and fetched by the addresses of its rows. */
    BY_ADDRESS,
    /** Whole, with rows too mixed with other signals' to be fetched. */
    BY_SHUFFLE,
    TILED
  }

  /** Rejects a signal that may not be tiled and would run a task out of memory. */
  SignalEntry admit(SignalEntry signal) {
    if (signal.problem() != null || mayTile() || fits(signal, taskMemory)) {
      return signal;
    }
    String remedy =
        settings.estimator() == Estimator.SDP
            ? "another --estimator"
            : settings.needsWholeSignals() != null
                ? "smaller frames or fewer cores"
                : "--plan auto";
    return signal.rejected(
        "solving it whole needs "
            + (bytesWhole(signal) >> 20)
            + " MiB and a task has "
            + (taskMemory >> 20)
            + " MiB; use "
            + remedy
            + ", or raise PUNCTUM_MEMORY or spark.executor.memory");
  }

  Route route(SignalEntry signal) {
    if (signal.problem() != null) {
      return Route.UNREAD;
    }
    boolean tooLarge = !fits(signal, taskMemory / 2) || straggles(signal);
    if (mayTile() && (choice == PlanChoice.TILED || tooLarge)) {
      return Route.TILED;
    }
    boolean mixed = signal.spans().stream().anyMatch(RowSpan::mixed);
    return mixed ? Route.BY_SHUFFLE : Route.BY_ADDRESS;
  }

  /** Returns a signal's cost, in the units of the {@link Splitter}. */
  long cost(SignalEntry signal) {
    // The noise fit and the diagnoses take about as long as this many values.
    long fixed = 1 << 13;
    int perValue =
        switch (settings.estimator()) {
          case ALGEBRAIC, ML -> 1;
          case POISSON -> 2;
          case SDP -> 1000;
        };
    Setup setup = settings.setup();
    boolean iterates = setup.bench() != null || setup.twoRamps();
    return fixed + signal.values() * (iterates ? ITERATING : perValue);
  }

  private boolean mayTile() {
    return choice != PlanChoice.WHOLE && settings.needsWholeSignals() == null;
  }

  private boolean fits(SignalEntry signal, long bytes) {
    return signal.shape().pixels() <= MOST_WHOLE_PIXELS && bytesWhole(signal) <= bytes;
  }

  private boolean straggles(SignalEntry signal) {
    return signal.shape().pixels() > PIXELS_OF_A_STRAGGLER
        && signal.values() / SHARES_OF_A_STRAGGLER > fairShare;
  }

  private long bytesWhole(SignalEntry signal) {
    int planes = signal.masks() + WORKING_PLANES;
    return signal.shape().pixels() * planes * precision.bytes()
        + settings.workingBytes(signal.shape(), signal.masks());
  }
}
