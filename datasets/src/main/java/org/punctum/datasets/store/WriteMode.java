package org.punctum.datasets.store;

import org.punctum.core.contract.UsageException;

/** What a run does about an output that already exists. */
public enum WriteMode {
  /** Refuses it. */
  CREATE,
  /** Replaces its files, once the new ones are complete. */
  OVERWRITE,
  /** Continues it, provided that the settings are the same. */
  INCREMENTAL;

  /** Returns the mode that the two command-line flags ask for. */
  public static WriteMode of(boolean overwrite, boolean incremental) {
    if (overwrite && incremental) {
      throw new UsageException(
          "--overwrite starts afresh and --incremental continues: give only one of them.");
    }
    return overwrite ? OVERWRITE : incremental ? INCREMENTAL : CREATE;
  }
}
