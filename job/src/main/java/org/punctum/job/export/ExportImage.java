package org.punctum.job.export;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.export.Plane;

/**
 * A complex array that is to be exported, with the real arrays that go with it.
 *
 * @param note how it was made
 * @param extras real arrays of the same shape, by the name that their files or datasets get
 */
record ExportImage(String title, String note, Plane values, Map<String, Plane> extras) {
  static final String VARIANCE = "variance";
  static final String MEAN = "mean";
  static final String UNWRAPPED = "phase_unwrapped";

  Plane amplitude() {
    return mapped(Math::hypot);
  }

  /** A pixel of value zero has no phase. */
  Plane phase() {
    return mapped((re, im) -> re == 0 && im == 0 ? Double.NaN : Math.atan2(im, re));
  }

  private Plane mapped(DoubleBinaryOperator function) {
    Plane.Source source =
        sink -> values.source().sendTo(parts -> sink.accept(List.of(map(parts, function))));
    return new Plane(values.shape(), values.precision(), false, source);
  }

  private Samples map(List<Samples> parts, DoubleBinaryOperator function) {
    Samples re = parts.get(0);
    Samples im = parts.get(1);
    Samples result = values.precision().allocate(re.length());
    for (int i = 0; i < result.length(); i++) {
      result.set(i, function.applyAsDouble(re.get(i), im.get(i)));
    }
    return result;
  }
}
