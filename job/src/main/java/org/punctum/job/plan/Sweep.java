package org.punctum.job.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.SignalEntry;

/**
 * One pass forward through a table, for as many signals as memory holds at once. Rows are visited
 * in the table's order however the signals interleave, so no page is decoded twice in a sweep.
 */
record Sweep(List<SignalEntry> signals, List<Stop> stops) {
  /** Some rows of the signal with the given index in this sweep. */
  record Stop(int signal, RowSpan span) {}

  /** Divides a task's signals into sweeps of about {@code capacity} intensities. */
  static List<List<SignalEntry>> divide(Iterator<SignalEntry> unordered, long capacity) {
    List<SignalEntry> signals = new ArrayList<>();
    unordered.forEachRemaining(signals::add);
    signals.sort(Comparator.comparing(signal -> signal.spans().get(0), RowSpan.IN_TABLE_ORDER));
    List<List<SignalEntry>> sweeps = new ArrayList<>();
    long held = capacity;
    for (SignalEntry signal : signals) {
      if (sweeps.isEmpty() || held + signal.values() > capacity) {
        sweeps.add(new ArrayList<>());
        held = 0;
      }
      sweeps.get(sweeps.size() - 1).add(signal);
      held += signal.values();
    }
    return sweeps;
  }

  static Sweep of(List<SignalEntry> signals) {
    List<Stop> stops = new ArrayList<>();
    for (int signal = 0; signal < signals.size(); signal++) {
      if (signals.get(signal).problem() == null) {
        for (RowSpan span : signals.get(signal).spans()) {
          stops.add(new Stop(signal, span));
        }
      }
    }
    stops.sort(Comparator.comparing(Stop::span, RowSpan.IN_TABLE_ORDER));
    return new Sweep(signals, stops);
  }
}
