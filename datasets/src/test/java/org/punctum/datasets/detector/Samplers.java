package org.punctum.datasets.detector;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.ValueFilter;
import org.punctum.datasets.detector.array.Window;
import org.punctum.datasets.detector.array.Window.Content;

/** Reads arrays for the tests to compare. */
final class Samplers {
  static final Configuration CONF = new Configuration();

  private Samplers() {}

  static DetectorFile open(java.nio.file.Path file) {
    return DetectorFile.open(CONF, new Path(file.toUri()));
  }

  static double[] all(StoredArray array, Content content) {
    int[] count = Arrays.stream(array.shape()).mapToInt(Math::toIntExact).toArray();
    return box(array, new Box(new long[count.length], count), content, Precision.DOUBLE);
  }

  static double[] box(StoredArray array, Box box, Content content, Precision precision) {
    int[] strides = new int[box.rank()];
    int size = 1;
    for (int axis = box.rank() - 1; axis >= 0; axis--) {
      strides[axis] = size;
      size *= box.count()[axis];
    }
    Samples values = precision.allocate(size);
    array.read(box, new Window(values, 0, strides, content, ValueFilter.none()));
    return IntStream.range(0, size).mapToDouble(values::get).toArray();
  }
}
