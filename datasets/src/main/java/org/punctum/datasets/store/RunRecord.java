package org.punctum.datasets.store;

import java.util.List;
import java.util.Map;

/**
 * What an output holds and how it was made, stored as {@code _run-COMMIT.json}.
 *
 * @param formatVersion of the record and the tables; raised when older releases would misread them
 * @param commit counts the output's commits from 1
 * @param run the id of the run that made the last commit
 * @param committed when that was, in ISO 8601
 * @param complete false between the batches of a run, and after a run that died between them
 * @param forced whether the files were forced to storage before the commit
 * @param inputs with {@code names}, the newest entries of the {@link InputLog}
 * @param lengths of the files, by name. Format 1 has none
 */
public record RunRecord(
    int formatVersion,
    OutputKind kind,
    String productVersion,
    long commit,
    String run,
    String committed,
    boolean complete,
    boolean forced,
    Map<String, String> settings,
    Map<String, Long> counts,
    List<Tally.KeptSignal> kept,
    List<Provenance.Input> inputs,
    Map<String, String> names,
    List<Provenance.Skipped> skipped,
    List<Provenance.Input> origins,
    List<StagedFile> files,
    Map<String, Long> lengths) {
  static final int FORMAT_VERSION = 2;

  public Tally tally() {
    return new Tally(counts, kept);
  }

  /** Returns how many signals a result has, of any status. */
  public long signals() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  public List<StagedFile> filesOf(Table table) {
    return files.stream().filter(file -> file.table() == table).toList();
  }
}
