package org.punctum.datasets.detector.tiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.Recording.Axes;
import org.punctum.datasets.detector.array.StackedArray;
import org.punctum.datasets.detector.array.StoredArray;

/**
 * A TIFF file as series of pages, one for each size and type, named 0, 1 and so on. Thumbnails and
 * transparency masks are left out.
 */
public final class TiffFile implements ArrayFile {
  private static final int THUMBNAIL_OR_MASK = 0b101;

  /** A page's number in the file, and the position of its directory. */
  private record Place(int index, long position) {}

  private record Series(PageFormat format, List<Place> pages) {}

  private final ByteSource file;
  private final List<Series> series = new ArrayList<>();

  public TiffFile(ByteSource file) {
    this.file = file;
    Map<PageFormat, List<Place>> byFormat = new LinkedHashMap<>();
    Set<Long> seen = new HashSet<>();
    for (long position = Directory.first(file); position != 0; ) {
      FileFault.check(seen.add(position), "its pages form a loop");
      Directory page = new Directory(file, position);
      boolean alone = seen.size() == 1 && page.next() == 0;
      if (alone || (page.number(Directory.SUBFILE_TYPE, 0) & THUMBNAIL_OR_MASK) == 0) {
        byFormat
            .computeIfAbsent(PageFormat.of(page), format -> new ArrayList<>())
            .add(new Place(seen.size() - 1, position));
      }
      position = page.next();
    }
    FileFault.check(!byFormat.isEmpty(), "it has no pages");
    byFormat.forEach((format, pages) -> series.add(new Series(format, pages)));
  }

  public static boolean matches(ByteSource file) {
    return file.has(0, "II*\0") || file.has(0, "MM\0*") || Directory.isBig(file);
  }

  @Override
  public String format() {
    return description(series.get(0).pages().get(0)).dialect();
  }

  @Override
  public List<Listing> contents() {
    List<Listing> contents = new ArrayList<>();
    for (int number = 0; number < series.size(); number++) {
      Recording recording = open(number);
      StoredArray array = recording.array();
      contents.add(new Listing(recording.dataset(), array.shape(), array.type().dtype(), null));
    }
    return contents;
  }

  @Override
  public Recording open(@Nullable String dataset, Role role) {
    for (int number = 0; number < series.size(); number++) {
      if (dataset == null ? series.size() == 1 : dataset.equals(Integer.toString(number))) {
        return open(number);
      }
    }
    throw ArrayFile.choiceFault(dataset, role, contents());
  }

  private Recording open(int number) {
    PageFormat format = series.get(number).format();
    List<Place> pages = series.get(number).pages();
    Description description = description(pages.get(0));
    StoredArray array = stack(format, pages, description);
    // tifffile saves an array of three or four frames as the planes of one colour image.
    boolean colour =
        format.planar()
            ? format.isColour() && !description.isArray()
            : format.isColour() || format.samples() == 2;
    int rank = array.shape().length;
    int[] axes = IntStream.range(0, rank).toArray();
    if (format.samples() > 1 && colour == format.planar()) {
      int turn = colour ? 1 : 2;
      Arrays.setAll(axes, axis -> axis < rank - 3 ? axis : rank - 3 + (axis - rank + 3 + turn) % 3);
      array = array.permuted(axes);
    }
    return new Recording(
        series.size() == 1 ? "" : Integer.toString(number),
        array,
        colour ? Axes.COLOUR : Axes.GREY,
        page(pages.get(0)).encoding(),
        metadata(pages));
  }

  private StoredArray stack(PageFormat format, List<Place> pages, Description description) {
    long[] plain = pages.size() == 1 ? new long[0] : new long[] {pages.size()};
    long[] stated = description.pageAxes(format).orElse(plain);
    OptionalLong start = page(pages.get(0)).plainStart();
    if (pages.size() == 1 && description.mayOmitDirectories() && start.isPresent()) {
      long planeBytes = Box.volume(format.shape()) * format.type().bytes();
      // A single slice may carry the description of the stack that it was taken from.
      if (file.size() - start.getAsLong() >= 2 * planeBytes) {
        long[] shape = StackedArray.join(stated, format.shape());
        return ChunkedArray.contiguous(
            file, start.getAsLong(), shape, format.type(), ChunkedArray.PLAIN_CHUNK_BYTES);
      }
    }
    if (pages.size() > 1 && description.isWholeStack() && Box.volume(stated) > pages.size()) {
      throw FileFault.truncated(
          "it has " + pages.size() + " of its " + Box.volume(stated) + " pages");
    }
    boolean fits = Box.volume(stated) == pages.size();
    int[] order =
        fits
            ? description.pageOrder(format, pages.size())
            : IntStream.range(0, pages.size()).toArray();
    IntFunction<StoredArray> arrays =
        number ->
            file.guard(
                () -> page(pages.get(order[number])).array(pages.get(order[number]).index()));
    // A cut file shows in its last page, and should be refused before any work is done.
    ByteSource.requirePlausible(
        StackedArray.join(plain, format.shape()),
        arrays.apply(pages.size() - 1).type(),
        file.size());
    return new StackedArray(fits ? stated : plain, arrays);
  }

  private DetectorMetadata metadata(List<Place> pages) {
    return new DetectorMetadata() {
      @Override
      public OptionalDouble saturation() {
        return file.guard(() -> description(pages.get(0)).pilatus("Count_cutoff"));
      }

      @Override
      public OptionalDouble exposure(long frame) {
        return frame < pages.size()
            ? file.guard(() -> description(pages.get((int) frame)).pilatus("Exposure_time"))
            : OptionalDouble.empty();
      }
    };
  }

  private TiffPage page(Place place) {
    return new TiffPage(file, new Directory(file, place.position()));
  }

  private Description description(Place place) {
    return new Description(new Directory(file, place.position()).text(Directory.DESCRIPTION));
  }
}
