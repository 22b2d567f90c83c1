package org.punctum.job.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.RunRecord;
import org.punctum.job.engine.Engine;

/** The input of a reconstruction: an intensity table, or detector files. */
public interface Source {
  /** Returns the input as the user named it. */
  Path path();

  /**
   * Returns the source's own settings that decide the values, as the record of a continued result
   * must have them.
   */
  default Map<String, String> settings(Optional<RunRecord> base) {
    return Map.of();
  }

  /** Finds the input's files, and compares them with those that the result has already read. */
  Listing list(Engine engine, Target target);

  /**
   * Returns what a dry run prints in place of the plan, if this source has more to say than that.
   */
  default Optional<String> preview(Engine engine, Target target) {
    return Optional.empty();
  }

  /**
   * The result that a source is read for.
   *
   * @param base its record, if this run continues it
   */
  record Target(Path result, Optional<RunRecord> base, boolean incremental, boolean skipCorrupt) {}

  /** A source's files, as one run found them. */
  interface Listing {
    /** Tells whether anything is to be read for a result whose last run finished. */
    boolean hasChanges();

    /** Returns the addresses of the frames, without the files that have been skipped. */
    FrameIndex index();

    /** Tells whether a file of the index is new, or has changed since the result read it. */
    boolean isNew(TableFile file);

    /**
     * Leaves a corrupt file out from now on. Returns false if it is none of the files being read.
     */
    boolean skip(UnreadableFile fault);

    /** Returns the corrupt files that the result lacks, whichever run met them. */
    List<Provenance.Skipped> skipped();

    /**
     * Returns what to record of the source. A new file is recorded only with the run's last batch,
     * so that a run which dies before that reads it again.
     */
    Provenance provenance(boolean lastBatch);
  }
}
