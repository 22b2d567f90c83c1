package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.Region;

/** The region of interest: which rows and columns of each frame are kept. */
public record Crop(Slice rows, Slice columns) implements Serializable {
  public static final Crop NONE = new Crop(Slice.ALL, Slice.ALL);

  /** Reads {@code TOP:BOTTOM,LEFT:RIGHT}, or {@code LEFT:RIGHT} alone. */
  public static Crop parse(String text) {
    String[] parts = text.replaceAll("[\\[\\]]", "").split(",", -1);
    List<Slice> slices =
        Arrays.stream(parts)
            .flatMap(part -> Slice.parse(part).stream())
            .filter(slice -> slice.step() == 1)
            .toList();
    if (slices.size() != parts.length || parts.length > 2) {
      throw new UsageException(
          "--roi %s is not a region. Give TOP:BOTTOM,LEFT:RIGHT as in NumPy, such as 100:356,0:256."
              .formatted(text));
    }
    return new Crop(parts.length == 2 ? slices.get(0) : Slice.ALL, slices.get(parts.length - 1));
  }

  /** Returns the region in frames of this shape, which come from the named file. */
  public Region in(Shape shape, String name) {
    if (!rows.fits(shape.height()) || !columns.fits(shape.width())) {
      throw new PunctumException(
          "--roi %s reaches outside the frames of %s, which are %s.".formatted(this, name, shape));
    }
    return new Region(
        rows.start(), columns.start(), rows.count(shape.height()), columns.count(shape.width()));
  }

  @Override
  public String toString() {
    return rows + "," + columns;
  }
}
