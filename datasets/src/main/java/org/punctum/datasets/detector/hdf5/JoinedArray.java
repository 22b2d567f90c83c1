package org.punctum.datasets.detector.hdf5;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.Window;

/** Arrays laid end to end along their first axis, as an Eiger's data files are. */
final class JoinedArray implements StoredArray {
  private final NavigableMap<Long, StoredArray> partsByStart = new TreeMap<>();
  private final StoredArray first;
  private final long[] shape;

  JoinedArray(List<StoredArray> parts) {
    first = parts.get(0);
    shape = first.shape().clone();
    shape[0] = 0;
    for (StoredArray part : parts) {
      partsByStart.put(shape[0], part);
      shape[0] += part.shape()[0];
    }
  }

  @Override
  public long[] shape() {
    return shape;
  }

  @Override
  public SampleType type() {
    return first.type();
  }

  @Override
  public long[] chunkShape() {
    return first.chunkShape();
  }

  @Override
  public void requireSources() {
    partsByStart.values().forEach(StoredArray::requireSources);
  }

  @Override
  public void read(Box box, Window into) {
    for (long[] index = box.start().clone(); index[0] < box.end(0); ) {
      Map.Entry<Long, StoredArray> part = Objects.requireNonNull(partsByStart.floorEntry(index[0]));
      Box piece = new Box(index.clone(), box.count().clone());
      piece.start()[0] -= part.getKey();
      piece.count()[0] =
          (int) Math.min(box.end(0) - index[0], part.getValue().shape()[0] - piece.start()[0]);
      part.getValue().read(piece, into.at(into.placeOf(box, index), into.strides()));
      index[0] += piece.count()[0];
    }
  }
}
