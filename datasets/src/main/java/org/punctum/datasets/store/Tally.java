package org.punctum.datasets.store;

import java.util.List;
import java.util.Map;

/**
 * What a result's record says of its signals.
 *
 * @param counts the signals by status
 * @param kept signals whose results stay, though the input no longer has all their frames
 */
public record Tally(Map<String, Long> counts, List<KeptSignal> kept) {
  public static final Tally NONE = new Tally(Map.of(), List.of());

  /** A signal that could not follow a change of its input, and why. */
  public record KeptSignal(String signalId, String reason) {}
}
