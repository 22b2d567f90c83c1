package org.punctum.datasets.detector.tiff;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;

/**
 * How the pages of a series lie along axes. Pages that do not fill one set of axes stay in the
 * file's order, and tables say where they belong.
 *
 * @param order the page of the series at each place along the axes
 */
record PageLayout(
    FrameAxes axes, int[] order, ByteSource.Reading<List<PlaneTable>> tables, List<String> notes) {
  static PageLayout plain(int pages) {
    return along(FrameAxes.plain(pages).squeezed(), pages);
  }

  static PageLayout along(FrameAxes axes, int pages) {
    return new PageLayout(axes, IntStream.range(0, pages).toArray(), List::of, List.of());
  }

  /** Returns the layout that OME's tables give. */
  static PageLayout of(List<PlaneTable> tables, int pages) {
    PlaneTable first = tables.get(0);
    long placed = tables.stream().flatMapToLong(t -> Arrays.stream(t.frames())).distinct().count();
    boolean alone = tables.size() == 1 && first.image().isEmpty();
    if (alone && placed == pages && first.axes().places() == pages) {
      int[] order = Arrays.stream(first.frames()).mapToInt(Math::toIntExact).toArray();
      return new PageLayout(first.axes().squeezed(), order, List::of, List.of());
    }
    // A single slice may carry the description of the stack that it was taken from.
    PageLayout layout = plain(pages).with(() -> alone && pages == 1 ? List.of() : tables);
    return placed < pages
        ? layout.noting("has pages that its OME-XML does not list, and they are left out.")
        : layout;
  }

  PageLayout with(ByteSource.Reading<List<PlaneTable>> planeTables) {
    return new PageLayout(axes, order, planeTables, notes);
  }

  PageLayout noting(String note) {
    return new PageLayout(axes, order, tables, List.of(note));
  }
}
