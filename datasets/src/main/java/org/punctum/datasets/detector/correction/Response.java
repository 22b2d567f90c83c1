package org.punctum.datasets.detector.correction;

import org.punctum.datasets.detector.Region;

/** Each pixel's dark level and gain, row-major over the whole frame. A NaN makes it lost. */
public record Response(Region whole, double[] dark, double[] gain) {
  /** Replaces each raw value of a strip with (raw − dark) / (gain × exposure). */
  void correct(Region strip, double exposure, double[] values) {
    int width = (int) strip.width();
    for (int row = 0; row < strip.height(); row++) {
      int from = (int) (whole.offsetOf(strip) + row * whole.width());
      int at = row * width;
      for (int i = 0; i < width; i++) {
        values[at + i] = (values[at + i] - dark[from + i]) / (gain[from + i] * exposure);
      }
    }
  }
}
