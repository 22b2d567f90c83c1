package org.punctum.datasets.parquet;

import org.jspecify.annotations.Nullable;

/**
 * Where a top-level column's values lie, and what its definition levels mean: {@code valueLevel} is
 * a value, a level from {@code slotLevel} up to it is a null in a value's place, the level just
 * below {@code slotLevel} is an empty list, and any lower one is a null list.
 *
 * @param chunk the place of its first column chunk in each row group
 * @param leaf null for a nested column
 */
record StoredColumn(Column column, int chunk, @Nullable Leaf leaf, int slotLevel, int valueLevel) {}
