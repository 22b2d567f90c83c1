package org.punctum.datasets.store;

import java.util.List;

/** Whether an output is a result or a plain table. */
public enum OutputKind {
  RESULT("result", List.of(Table.INPUTS, Table.SIGNALS, Table.QUALITY)),
  TABLE("table", List.of(Table.INPUTS, Table.PLAIN));

  private final String noun;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Table> tables;

  OutputKind(String noun, List<Table> tables) {
    this.noun = noun;
    this.tables = tables;
  }

  String noun() {
    return noun;
  }

  /** The order of publication: a signal's quality row appears after its pixels, and goes first. */
  List<Table> tables() {
    return tables;
  }
}
