package org.punctum.datasets.store;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** The names in an output folder. Spark, Hive and Arrow skip those that start with "_". */
record OutputLayout(Path root) implements Serializable {
  static final String CONTROL = "_punctum";
  static final String INGESTED = "_ingested";
  static final String DAMAGED = "_damaged";
  static final String EXPORT = "export";
  private static final String EXPORT_STATE = "_export.json";
  static final String SCRATCH = ".scratch";

  private static final Pattern RECORD = Pattern.compile("_run-([1-9]\\d{0,17})\\.json");
  private static final Pattern SPARE = Pattern.compile("_run-([1-9]\\d{0,17})\\.spare");

  /**
   * Each commit's record has a name of its own, and the highest counts. Hadoop has no portable
   * rename over an existing file, and a stalled run that deletes an old record can do no harm.
   */
  Path record(long commit) {
    return new Path(root, "_run-" + commit + ".json");
  }

  /** A copy of the record, which stands in if that is damaged. It counts for nothing by itself. */
  Path spare(long commit) {
    return new Path(root, "_run-" + commit + ".spare");
  }

  /** Returns the commits whose records are among these file names, the latest first. */
  static List<Long> commits(Set<String> names) {
    return numbers(names, RECORD);
  }

  static List<Long> spares(Set<String> names) {
    return numbers(names, SPARE);
  }

  /** Besides a killed run's traces, the likes of .DS_Store and .gitkeep, which are left alone. */
  static boolean leavesAFolderEmpty(String name) {
    return name.startsWith(".") || name.equals(CONTROL) || name.equals(INGESTED);
  }

  static boolean isExport(String name) {
    return name.equals(EXPORT) || name.equals(EXPORT_STATE);
  }

  private static List<Long> numbers(Set<String> names, Pattern pattern) {
    return names.stream()
        .map(pattern::matcher)
        .filter(Matcher::matches)
        .map(name -> Long.valueOf(name.group(1)))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  Path summary() {
    return new Path(root, "_summary.json");
  }

  Path exportState() {
    return new Path(root, EXPORT_STATE);
  }

  /** The intensity table that release 0.1.0 kept for a result made from detector files. */
  Path ingested() {
    return new Path(root, INGESTED);
  }

  /** Holds what {@link Salvage} has moved away, until the user deletes it. */
  Path damaged() {
    return new Path(root, DAMAGED);
  }

  /** Holds locks and workspaces. It exists only during a run and after a killed one. */
  Path control() {
    return new Path(root, CONTROL);
  }

  /** Returns the folder of each table, and last the root, which holds their names. */
  List<Path> folders() {
    return Stream.of(Table.INPUTS, Table.SIGNALS, Table.QUALITY, Table.PLAIN)
        .map(table -> table.in(root))
        .toList();
  }

  Path published(StagedFile file) {
    return new Path(file.table().in(root), file.name());
  }

  /** Unlike a workspace, this is kept from one commit of a run to the next. */
  Path scratch(String run) {
    return new Path(control(), run + SCRATCH);
  }

  Workspace workspace(String run) {
    return new Workspace(new Path(control(), run));
  }
}
