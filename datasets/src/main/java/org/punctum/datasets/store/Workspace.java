package org.punctum.datasets.store;

import java.io.Serializable;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** One run's private folder inside an output, named after the run. */
record Workspace(Path folder) implements Serializable {
  private static final String ID = "[0-9a-f]{15}";
  private static final Pattern FILE_NAME =
      Pattern.compile("part-" + ID + "-" + ID + "\\.(parquet|json)");

  /** Returns 15 random hexadecimal digits. */
  static String newId() {
    return UUID.randomUUID().toString().replace("-", "").substring(17);
  }

  static boolean isId(String name) {
    return name.matches(ID);
  }

  /** Tells whether some run of Punctum gave a file this name. */
  static boolean isFileName(String name) {
    return FILE_NAME.matcher(name).matches();
  }

  String newFileName(Table table) {
    return filePrefix() + newId() + (table == Table.INPUTS ? ".json" : ".parquet");
  }

  /** Tells whether this run gave a file this name. */
  boolean named(String name) {
    return isFileName(name) && name.startsWith(filePrefix());
  }

  /** Everything that the run may yet publish. Deleting it makes the run's later renames fail. */
  Path pending() {
    return new Path(folder, "pending");
  }

  Path staged(StagedFile file) {
    return new Path(pending(), file.name().replace(".parquet", ".staged"));
  }

  /** Where a table's files gather, so that one rename publishes them all. */
  Path gathered(Table table) {
    return table.in(new Path(pending(), "gathered"));
  }

  Path draftRecord() {
    return new Path(pending(), "run.json");
  }

  Path draftSpare() {
    return new Path(pending(), "spare.json");
  }

  Path draftSummary() {
    return new Path(pending(), "summary.json");
  }

  /** Present from before the run first touches a table's folder. */
  Path publishingMark() {
    return new Path(folder, "publishing");
  }

  /** Where a table's replaced files wait until the new record stands. */
  Path retired(Table table) {
    return table.in(new Path(folder, "retired"));
  }

  /** A plain table contains this folder, so its retired files must not look like Parquet. */
  Path retired(StagedFile file) {
    String name = file.table() == Table.PLAIN ? file.name() + ".retired" : file.name();
    return new Path(retired(file.table()), name);
  }

  private String filePrefix() {
    return "part-" + folder.getName() + "-";
  }
}
