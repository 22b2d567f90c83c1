package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.Window;

/** A virtual dataset: parts of other datasets, laid into one array. The rest is never written. */
final class VirtualArray implements StoredArray {
  private final Dataset dataset;
  private final ByteSource file;
  private final VirtualSources sources;
  private final List<VirtualMapping> mappings = new ArrayList<>();
  private final long[] shape;
  private final double fillValue;

  VirtualArray(Dataset dataset, int nesting) {
    this.dataset = dataset;
    file = dataset.node().file.source;
    sources = new VirtualSources(dataset.node(), nesting);
    fillValue = dataset.fillValue();
    shape = dataset.shape().clone();
    List<VirtualMapping> stated = dataset.mappings();
    for (VirtualMapping mapping : stated) {
      // The stored size of an endless axis is stale: it ends where its sources do.
      int endless = mapping.target().endlessAxis();
      if (endless >= 0) {
        shape[endless] = 0;
      }
    }
    long[] stale = shape.clone();
    for (VirtualMapping mapping : sources.resolve(stated)) {
      Hyperslab target = mapping.target().in(shape);
      Arrays.setAll(
          shape,
          axis ->
              stale[axis] > 0 ? shape[axis] : Math.max(shape[axis], target.axes().get(axis).end()));
      FileFault.check(
          target.endlessAxis() < 0 && target.fits(shape),
          "a mapping lies outside its virtual dataset");
      mappings.add(new VirtualMapping(mapping.file(), mapping.dataset(), mapping.source(), target));
    }
    long mapped =
        mappings.stream().mapToLong(mapping -> mapping.target().size()).reduce(0, Math::addExact);
    ByteSource.requirePlausible(shape, dataset.type(), mapped);
  }

  @Override
  public long[] shape() {
    return shape;
  }

  @Override
  public SampleType type() {
    return dataset.type();
  }

  /** Sources are usually chunked alike, and differ from the whole only in their leading axes. */
  @Override
  public long[] chunkShape() {
    long[] first = mappings.isEmpty() ? new long[0] : sources.array(mappings.get(0)).chunkShape();
    long[] chunk = new long[shape.length];
    int extra = shape.length - first.length;
    Arrays.setAll(chunk, axis -> axis < extra ? 1 : first[axis - extra]);
    return chunk;
  }

  @Override
  public void requireSources() {
    for (VirtualMapping mapping : mappings) {
      file.guard(() -> sources.selection(mapping));
      sources.array(mapping).requireSources();
    }
  }

  @Override
  public void read(Box box, Window into) {
    int last = box.rank() - 1;
    long[] end = IntStream.range(0, box.rank()).mapToLong(box::end).toArray();
    long[] index = box.start().clone();
    do {
      into.fillRow(into.placeOf(box, index), box.count()[last], into.unwritten(fillValue));
    } while (Box.advance(index, box.start(), end, last));
    for (VirtualMapping mapping : mappings) {
      if (overlaps(mapping.target().axes(), box)) {
        read(mapping, file.guard(() -> sources.selection(mapping)).axes(), box, into);
      }
    }
  }

  private static boolean overlaps(List<AxisSelection> axes, Box box) {
    for (int axis = 0; axis < box.rank(); axis++) {
      if (axes.get(axis).below(box.start()[axis]) == axes.get(axis).below(box.end(axis))) {
        return false;
      }
    }
    return true;
  }

  /** Copies the runs that are consecutive both in the target and in the source. */
  private void read(VirtualMapping mapping, List<AxisSelection> source, Box box, Window into) {
    List<AxisSelection> target = mapping.target().axes();
    StoredArray array = sources.array(mapping);
    int last = box.rank() - 1;
    long[] from = new long[box.rank()];
    long[] to = new long[box.rank()];
    Arrays.setAll(from, axis -> target.get(axis).below(box.start()[axis]));
    Arrays.setAll(to, axis -> target.get(axis).below(box.end(axis)));
    int[] strides = new int[source.size()];
    Arrays.fill(strides, into.strides()[last]);
    long[] pick = from.clone();
    long[] index = new long[box.rank()];
    do {
      for (pick[last] = from[last]; pick[last] < to[last]; ) {
        long ordinal = 0;
        for (int axis = 0; axis <= last; axis++) {
          ordinal = ordinal * target.get(axis).size() + pick[axis];
          index[axis] = target.get(axis).index(pick[axis]);
        }
        Box run =
            run(source, ordinal, Math.min(to[last] - pick[last], target.get(last).run(pick[last])));
        array.read(run, into.at(into.placeOf(box, index), strides));
        pick[last] += run.count()[run.rank() - 1];
      }
    } while (Box.advance(pick, from, to, last));
  }

  /** Returns the consecutive elements of a selection from its {@code ordinal}-th on. */
  private static Box run(List<AxisSelection> axes, long ordinal, long limit) {
    int last = axes.size() - 1;
    long[] start = new long[axes.size()];
    int[] count = new int[axes.size()];
    long rest = ordinal;
    for (int axis = last; axis >= 0; axis--) {
      AxisSelection picks = axes.get(axis);
      start[axis] = picks.index(rest % picks.size());
      count[axis] = axis == last ? (int) Math.min(limit, picks.run(rest % picks.size())) : 1;
      rest /= picks.size();
    }
    return new Box(start, count);
  }
}
