package org.punctum.job.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.job.engine.Engine;

/** The input of a reconstruction: an intensity table, or detector files. */
public interface Source {
  /** Returns the input as the user named it. */
  Path path();

  /**
   * Returns the source's own settings that decide the values, as the record of a continued result
   * must have them.
   */
  default Map<String, String> settings(Optional<Provenance> base) {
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
   * @param base what it was made from, if this run continues it
   */
  record Target(Path result, Optional<Provenance> base, boolean incremental, boolean skipCorrupt) {}

  /**
   * What has happened to the files since the result read them, by their paths.
   *
   * @param fresh the files that are read whole, because they are new, changed or back
   * @param reread the files that the result has read before, and that may now give other frames or
   *     none
   * @param gone the files that have gone since the last run
   * @param superseded the fingerprints that a signal had from each file that has changed
   * @param whole whether every file that the result has read is among the fresh
   */
  record Changes(
      Set<String> fresh,
      List<String> reread,
      List<String> gone,
      Set<Long> superseded,
      boolean whole) {}

  /** A source's files, as one run found them. */
  interface Listing {
    /** Tells whether anything is to be read or recorded for a result whose last run finished. */
    boolean hasChanges();

    Changes changes();

    /**
     * Adds the wanted of the earlier files to the index, and tells whether that changes it. A
     * source that knows its signals from the files' names has included what they need already.
     */
    default boolean include(Predicate<String> wantedPaths) {
      return false;
    }

    /**
     * Returns the addresses of the frames, without the files that have been skipped. Only for a
     * result that is continued may there be none.
     */
    Optional<FrameIndex> index();

    /**
     * Leaves a corrupt file out from now on. Returns false if it is none of the files being read.
     */
    boolean skip(UnreadableFile fault);

    /** Returns the corrupt files that the result lacks, whichever run met them. */
    List<Provenance.Skipped> skipped();

    /** Returns the source's settings, as they are to be recorded. */
    Map<String, String> settings();

    /**
     * Returns what to record of the source. A fresh file is settled only by the run's last batch,
     * so that a run which dies before that reads it again.
     */
    Provenance provenance(boolean lastBatch);
  }
}
