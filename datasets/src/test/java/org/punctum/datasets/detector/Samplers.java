package org.punctum.datasets.detector;

import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.StoredArray;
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
    return box(array, new Box(new long[count.length], count), content);
  }

  static double[] box(StoredArray array, Box box, Content content) {
    int[] strides = new int[box.rank()];
    int size = 1;
    for (int axis = box.rank() - 1; axis >= 0; axis--) {
      strides[axis] = size;
      size *= box.count()[axis];
    }
    double[] values = new double[size];
    array.read(box, new Window(values, 0, strides, content));
    return values;
  }
}
