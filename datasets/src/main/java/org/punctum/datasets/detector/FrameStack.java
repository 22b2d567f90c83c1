package org.punctum.datasets.detector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.Recording.Axes;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.ValueFilter;
import org.punctum.datasets.detector.array.Window;
import org.punctum.datasets.detector.array.Window.Content;

/**
 * The frames of one array, numbered from 0 in row-major order and read a piece at a time. A value
 * that was never written is NaN. Colour becomes the grey 0.299 R + 0.587 G + 0.114 B (ITU-R BT.601)
 * of the stored values, unrounded. Not for several threads.
 */
public final class FrameStack implements AutoCloseable {
  /** The most pixels in a band of {@link #sweep}. */
  public static final int MAX_BAND = 1 << 20;

  /** The most pixels in a strip, which is small enough to stay in a core's cache. */
  public static final int STRIP = 1 << 13;

  private static final int FRAMES_PER_SWEEP = 1 << 16;
  private static final double[] LUMA = {0.299, 0.587, 0.114};

  /**
   * Some rows of one frame of a {@link #sweep}.
   *
   * @param index the frame's place among those of the sweep
   * @param last whether this band completes the frame
   */
  public record Band(int index, Region region, boolean last) {}

  /** Receives the strips of all frames. */
  public interface StripVisitor {
    void visit(long frame, Region strip);
  }

  private final ByteSource source;
  private final Recording recording;
  private final StoredArray array;
  private final int channels;
  private final int columnAxis;
  private final int frameAxes;
  private final Shape frameShape;
  private final FrameAxes axes;
  private final ValueFilter unfiltered = ValueFilter.none();
  private double[] colours = new double[0];

  FrameStack(ByteSource source, Recording recording, FrameLayout layout) {
    this.source = source;
    this.recording = recording;
    List<Axis> declared = declaredAxes(recording);
    int[] order = arrangement(recording.axes(), declared, layout);
    boolean asStored = IntStream.range(0, order.length).allMatch(axis -> order[axis] == axis);
    this.array = asStored ? recording.array() : recording.array().permuted(order);
    long[] shape = array.shape();
    boolean colour = recording.axes() == Axes.COLOUR;
    channels = colour && shape[shape.length - 1] >= LUMA.length ? LUMA.length : 1;
    columnAxis = shape.length - (colour ? 2 : 1);
    frameAxes = Math.max(0, layout == FrameLayout.LINES ? columnAxis : columnAxis - 1);
    axes =
        new FrameAxes(
            Arrays.stream(order, 0, frameAxes).mapToObj(declared::get).toList(),
            Arrays.copyOf(shape, frameAxes));
    try {
      frameShape = new Shape(frameAxes < columnAxis ? shape[frameAxes] : 1, shape[columnAxis]);
    } catch (Rejection e) {
      throw FileFault.that("holds no usable frames: " + e.getMessage() + ".");
    }
  }

  /** Opens the images in a file: the named dataset's or, given no name, the only sensible one's. */
  public static FrameStack open(Configuration conf, Path path, @Nullable String dataset) {
    return open(conf, path, dataset, Role.FRAMES, FrameLayout.IMAGES);
  }

  public static FrameStack open(
      Configuration conf, Path path, @Nullable String dataset, Role role, FrameLayout layout) {
    DetectorFile file = DetectorFile.open(conf, path);
    try {
      return file.frames(file.recording(dataset, role), layout);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Returns the file's path and the dataset's name, for messages. */
  public String name() {
    return source.name() + (recording.dataset().isEmpty() ? "" : "::" + recording.dataset());
  }

  public Recording recording() {
    return recording;
  }

  public SampleType type() {
    return array.type();
  }

  public boolean isComplex() {
    return type().kind() == SampleType.Kind.COMPLEX;
  }

  /** Returns 3 for colour, and otherwise 1. */
  public int channels() {
    return channels;
  }

  public Shape frameShape() {
    return frameShape;
  }

  public long frameCount() {
    return axes.places();
  }

  /** Returns the axes along which the frames lie. A frame's number is its place. */
  public FrameAxes axes() {
    return axes;
  }

  /**
   * Returns how many consecutive frames share each of so many values, if those are one for all the
   * frames, one for each, or one for each index of the slowest axes.
   */
  public OptionalLong framesPerValue(long values) {
    return IntStream.range(-1, frameAxes)
        .mapToLong(axes::stride)
        .filter(stride -> stride * values == frameCount())
        .findFirst();
  }

  /** Returns whether the frames of another stack repeat along this one's, as NumPy broadcasts. */
  public boolean repeats(FrameStack other) {
    return IntStream.range(-1, frameAxes).anyMatch(axis -> axes.stride(axis) == other.frameCount());
  }

  /**
   * Reads a region's real values, with NaN for those that have a channel which the filter rejects.
   */
  public void read(long frame, Region region, ValueFilter filter, Samples into) {
    read(frame, region, Content.MEASURED, filter, into);
  }

  /** Reads a region's real values, row-major, to the start of {@code into}. */
  public void read(long frame, Region region, double[] into) {
    read(frame, region, Content.MEASURED, into);
  }

  /** Reads one of the numbers of each pixel in a region. */
  public void read(long frame, Region region, Content content, double[] into) {
    read(frame, region, content, unfiltered, Samples.of(into));
  }

  /** Reads each pixel of a region as it is stored, with its channels side by side. */
  public double[] readChannels(long frame, Region region) {
    double[] values = new double[Math.toIntExact(region.pixels() * channels)];
    readChannels(frame, region, Content.MEASURED, unfiltered, Samples.of(values));
    return values;
  }

  private void read(long frame, Region region, Content content, ValueFilter filter, Samples into) {
    int values = Math.toIntExact(region.pixels() * channels);
    if (channels > 1 && colours.length < values) {
      colours = new double[values];
    }
    readChannels(frame, region, content, filter, channels > 1 ? Samples.of(colours) : into);
    for (int at = 0; channels > 1 && at < values; at += channels) {
      // Written around green, so that three equal channels give exactly their value.
      double green = colours[at + 1];
      into.set(
          at / channels,
          green + LUMA[0] * (colours[at] - green) + LUMA[2] * (colours[at + 2] - green));
    }
  }

  private void readChannels(
      long frame, Region region, Content content, ValueFilter filter, Samples into) {
    long[] shape = array.shape();
    long[] start = Box.unravel(Objects.checkIndex(frame, frameCount()), shape, frameAxes);
    int[] count = new int[shape.length];
    int[] strides = new int[shape.length];
    Arrays.fill(count, 1);
    Arrays.fill(strides, 1);

    count[shape.length - 1] = channels;
    start[columnAxis] = region.left();
    count[columnAxis] = (int) region.width();
    strides[columnAxis] = channels;
    if (frameAxes < columnAxis) {
      start[frameAxes] = region.top();
      count[frameAxes] = (int) region.height();
      strides[frameAxes] = channels * count[columnAxis];
    }
    array.read(new Box(start, count), new Window(into, 0, strides, content, filter));
  }

  /** Reads an object in double precision, with the fill value where nothing was written. */
  public ComplexSamples readComplex(long frame) {
    int pixels = source.guard(() -> Bytes.requireRoom(frameShape.pixels() * Double.BYTES)) / 8;
    double[] re = new double[pixels];
    double[] im = new double[pixels];
    read(frame, Region.of(frameShape), Content.STORED, re);
    read(frame, Region.of(frameShape), Content.IMAGINARY, im);
    return ComplexSamples.of(re, im);
  }

  /**
   * Returns a region of the given frames in bands, in an order that decodes each chunk once. The
   * frames keep their order, except that those which share chunks come together, and take turns
   * band by band.
   */
  public Iterator<Band> sweep(long[] frames, Region region) {
    Map<Long, List<Integer>> byChunk = new LinkedHashMap<>();
    for (int index = 0; index < frames.length; index++) {
      byChunk.computeIfAbsent(chunkOf(frames[index]), key -> new ArrayList<>()).add(index);
    }
    List<Region> bands = region.cut(bandPixels());
    makeRoomFor(bands.get(0).width());
    Iterator<List<Integer>> groups = byChunk.values().iterator();
    return new Iterator<>() {
      private List<Integer> sharing = List.of();
      private long turn;

      @Override
      public boolean hasNext() {
        return turn < (long) sharing.size() * bands.size() || groups.hasNext();
      }

      @Override
      public Band next() {
        if (turn == (long) sharing.size() * bands.size()) {
          sharing = groups.next();
          turn = 0;
        }
        int band = (int) (turn / sharing.size());
        int frame = (int) (turn++ % sharing.size());
        if (frame == 0) {
          source.files().moveOn();
        }
        return new Band(sharing.get(frame), bands.get(band), band == bands.size() - 1);
      }
    };
  }

  /**
   * Visits the frames from {@code from} up to {@code to} in strips, in the order of {@link #sweep}.
   */
  public void forEachStrip(long from, long to, StripVisitor visitor) {
    for (long first = from; first < to; first += FRAMES_PER_SWEEP) {
      forEachStrip(
          LongStream.range(first, Math.min(to, first + FRAMES_PER_SWEEP)).toArray(), visitor);
    }
  }

  /** Visits some frames in the same way. */
  public void forEachStrip(long[] frames, StripVisitor visitor) {
    sweep(frames, Region.of(frameShape))
        .forEachRemaining(
            band ->
                band.region()
                    .cut(STRIP)
                    .forEach(strip -> visitor.visit(frames[band.index()], strip)));
  }

  /**
   * Fails unless there are frames, their values are real, and every file that they lie in exists.
   */
  public void requireIntensities() {
    if (isComplex()) {
      throw new PunctumException(
          name()
              + " holds complex numbers, not intensities. Measure it with 'punctum simulate --object'.");
    }
    if (frameCount() == 0) {
      throw new PunctumException(name() + " holds no frames. Wait until it has been written.");
    }
    array.requireSources();
  }

  /** Returns how many consecutive frames a task should take to leave no chunk half used. */
  public long framesPerChunk() {
    long[] chunk = array.chunkShape();
    for (int axis = 0; axis < frameAxes; axis++) {
      if (chunk[axis] > 1) {
        return chunk[axis] * Box.volume(Arrays.copyOfRange(array.shape(), axis + 1, frameAxes));
      }
    }
    return 1;
  }

  @Override
  public void close() {
    source.files().close();
  }

  private long chunkOf(long frame) {
    long[] shape = array.shape();
    long[] chunk = array.chunkShape();
    long[] index = Box.unravel(frame, shape, frameAxes);
    long key = 0;
    for (int axis = 0; axis < frameAxes; axis++) {
      key = key * shape[axis] + index[axis] / chunk[axis];
    }
    return key;
  }

  /** Each strip touches a whole row of chunks, and a band may straddle two such rows. */
  private void makeRoomFor(long columns) {
    long[] chunk = array.chunkShape();
    long across = Box.ceilDiv(columns, chunk[columnAxis]);
    source.guard(
        () -> {
          source.files().makeRoom(Math.multiplyExact(across, Box.volume(chunk) * type().bytes()));
          return true;
        });
  }

  /** A band through all the frames that share its chunks must fit the cache. */
  private int bandPixels() {
    long depth = Box.volume(Arrays.copyOf(array.chunkShape(), frameAxes));
    long fitting = OpenFiles.CHUNK_BUDGET / 2 / depth / type().bytes();
    return (int) Math.min(MAX_BAND, Math.max(fitting, frameShape.width()));
  }

  private static List<Axis> declaredAxes(Recording recording) {
    int rank = recording.array().shape().length;
    List<Axis> declared = recording.metadata().axes();
    return declared.size() == rank ? declared : Collections.nCopies(rank, Axis.UNNAMED);
  }

  /** Returns the stored axes in the order that puts those of one frame last. */
  private static int[] arrangement(Axes meaning, List<Axis> declared, FrameLayout layout) {
    int rank = declared.size();
    int[] order = IntStream.range(0, rank).toArray();
    if (rank >= 2 && meaning == Axes.MATLAB && layout != FrameLayout.LINES) {
      order[rank - 2] = rank - 1;
      order[rank - 1] = rank - 2;
    } else if (rank > 2 && meaning == Axes.GREY && layout == FrameLayout.FRAMES_LAST) {
      Arrays.setAll(order, axis -> (axis + 2) % rank);
    } else if (rank > 2 && meaning == Axes.GREY && layout == FrameLayout.IMAGES) {
      IntPredicate inFrame = axis -> declared.get(axis).isOfPixels();
      // Before two unknown axes, x and y are the positions of a scan.
      boolean scan =
          declared.subList(rank - 2, rank).stream()
              .allMatch(axis -> axis.kind() == Axis.Kind.OTHER);
      if (!scan && Arrays.stream(order).filter(inFrame).count() == 2) {
        return IntStream.concat(
                Arrays.stream(order).filter(inFrame.negate()), Arrays.stream(order).filter(inFrame))
            .toArray();
      }
    }
    return order;
  }
}
