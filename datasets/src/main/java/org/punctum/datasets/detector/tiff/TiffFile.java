package org.punctum.datasets.detector.tiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;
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
    // tifffile saves an array of three or four frames as the planes of one colour image.
    boolean colour =
        format.planar()
            ? format.isColour() && !description.isArray()
            : format.isColour() || format.samples() == 2;
    PageLayout layout = layout(format, pages, description);
    if (format.samples() > 1 && !colour) {
      layout = layout.with(List::of);
    }
    StoredArray array = stack(format, pages, layout);
    int rank = array.shape().length;
    List<Axis> declared = new ArrayList<>(layout.axes().axes());
    declared.addAll(Collections.nCopies(format.shape().length, Axis.UNNAMED));
    // Where tifffile's axes are not in the usual order, its pages are not the frames.
    List<Axis> names = description.arrayAxes().size() == rank ? description.arrayAxes() : declared;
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
        new TiffMetadata(
            file,
            Arrays.stream(layout.order()).mapToLong(page -> pages.get(page).position()).toArray(),
            layout,
            Arrays.stream(axes).mapToObj(names::get).toList()));
  }

  /** Asks OME's tables first, then Micro-Manager's tags, and then ImageJ or tifffile. */
  private PageLayout layout(PageFormat format, List<Place> pages, Description description) {
    int count = pages.size();
    PageLayout plain = PageLayout.plain(count);
    Description first = description(series.get(0).pages().get(0));
    if (first.isOme()) {
      OmeXml ome = OmeXml.read(file, first.text());
      NavigableMap<Long, Long> frames = new TreeMap<>();
      pages.forEach(page -> frames.put((long) page.index(), (long) frames.size()));
      List<PlaneTable> tables = ome.tables(frames, format.samples());
      if (!tables.isEmpty()) {
        return PageLayout.of(tables, count);
      }
      if (ome.missingFile().isPresent()) {
        plain = plain.noting("has its axes in " + ome.missingFile().get() + ", which is missing.");
      }
    }
    if (count > 1 && tags(pages.get(0)).has(Directory.MICRO_MANAGER)) {
      IntFunction<String> json = page -> tags(pages.get(page)).text(Directory.MICRO_MANAGER);
      return plain.with(
          () -> MicroManagerTags.table(file.path().getName(), count, json).stream().toList());
    }
    Optional<FrameAxes> described = description.pageAxes(format);
    if (described.isEmpty()) {
      return plain;
    }
    FrameAxes stated = described.get();
    if (stated.places() == count || (count == 1 && holdsAllPlanes(format, pages.get(0)))) {
      return PageLayout.along(stated, count);
    }
    if (count > 1 && stated.places() > count) {
      throw FileFault.truncated("it has " + count + " of its " + stated.places() + " pages");
    }
    return stated.varying().length > 1 && count % stated.places() == 0
        ? PageLayout.along(repeated(stated, count / stated.places()), count)
        : plain;
  }

  /** Arrays of one shape that were appended to a file are further images, like OME's. */
  private static FrameAxes repeated(FrameAxes axes, long times) {
    return new FrameAxes(
        Stream.concat(Stream.of(new Axis("series", Axis.Kind.OTHER)), axes.axes().stream())
            .toList(),
        StackedArray.join(new long[] {times}, axes.sizes()));
  }

  /** A single slice may carry the description of the stack that it was taken from. */
  private boolean holdsAllPlanes(PageFormat format, Place only) {
    OptionalLong start = page(only).plainStart();
    long planeBytes = Box.volume(format.shape()) * format.type().bytes();
    return description(only).mayOmitDirectories()
        && start.isPresent()
        && file.size() - start.getAsLong() >= 2 * planeBytes;
  }

  private StoredArray stack(PageFormat format, List<Place> pages, PageLayout layout) {
    long[] shape = StackedArray.join(layout.axes().sizes(), format.shape());
    if (layout.axes().places() != pages.size()) {
      long start = page(pages.get(0)).plainStart().orElseThrow();
      return ChunkedArray.contiguous(
          file, start, shape, format.type(), ChunkedArray.PLAIN_CHUNK_BYTES);
    }
    int[] order = layout.order();
    IntFunction<StoredArray> arrays =
        number ->
            file.guard(
                () -> page(pages.get(order[number])).array(pages.get(order[number]).index()));
    // A cut file shows in its last page, and should be refused before any work is done.
    ByteSource.requirePlausible(shape, arrays.apply(pages.size() - 1).type(), file.size());
    return new StackedArray(layout.axes().sizes(), arrays);
  }

  private Directory tags(Place place) {
    return new Directory(file, place.position());
  }

  private TiffPage page(Place place) {
    return new TiffPage(file, tags(place));
  }

  private Description description(Place place) {
    return Description.of(tags(place));
  }
}
