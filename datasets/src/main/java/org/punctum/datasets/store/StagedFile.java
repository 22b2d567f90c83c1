package org.punctum.datasets.store;

import java.io.Serializable;

/** One file of an output, under the name it has once published. No name is ever used twice. */
public record StagedFile(Table table, String name) implements Serializable {}
