package org.punctum.job.reconstruct;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Status;
import org.punctum.job.catalog.SignalEntry;

/**
 * A signal that a result lacks, or that it has from other rows than the source holds now.
 *
 * @param previous the status of the row that it will replace
 * @param irreplaceable whether that row was made from frames that are gone, so that it must stay if
 *     the signal is rejected now
 */
record PendingSignal(SignalEntry signal, @Nullable Status previous, boolean irreplaceable)
    implements Serializable {
  static PendingSignal unknown(SignalEntry signal) {
    return new PendingSignal(signal, null, false);
  }
}
