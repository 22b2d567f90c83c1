package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.ArrayFile.Role;

/**
 * The dark frames, flat frames and pixel masks that the user gave, or that a stack holds. Only
 * their names are serialised; each JVM reads the pixels once, and its tasks share them.
 */
public final class CalibrationFrames implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The dark and the gain are worked out in doubles, and may take a third of the heap. */
  private static final int HEAP_PER_PIXEL = 3 * 2 * Double.BYTES;

  private static final Map<Role, ImageKey> KEYS =
      Map.of(Role.DARK, ImageKey.DARK, Role.FLAT, ImageKey.FLAT);

  private record Part(Role role, ArrayName name, Shape shape) implements Serializable {}

  private record OwnResponse(ArrayName name, PixelResponse response) {}

  private final List<Part> parts = new ArrayList<>();
  private final Corrections corrections;
  private transient @Nullable Map<Precision, PixelResponse> responses;

  /** The tasks of a large stack follow one another, and need not each average its darks. */
  private transient volatile @Nullable OwnResponse lastOwn;

  /** Reads the files' headers. */
  public CalibrationFrames(
      Configuration conf, Map<Role, List<ArrayName>> files, Corrections corrections) {
    this.corrections = corrections;
    for (Role role : Role.values()) {
      for (ArrayName name : files.getOrDefault(role, List.of())) {
        try (FrameStack stack =
            FrameStack.open(conf, name.hadoopPath(), name.dataset(), role, corrections.layout())) {
          stack.requireIntensities();
          parts.add(
              new Part(
                  role,
                  new ArrayName(name.path(), stack.recording().dataset()),
                  stack.frameShape()));
        }
      }
    }
  }

  /** Returns the arrays in use, each with the dataset that was chosen. */
  public List<ArrayName> arrays() {
    return parts.stream().map(Part::name).toList();
  }

  /** Refuses frames of another shape. */
  public void requireShape(Shape shape, String frames) {
    for (Part part : parts) {
      if (!part.shape().equals(shape)) {
        throw new PunctumException(
            "--%s %s is %s, but the frames in %s are %s. They must be the same before any --roi."
                .formatted(part.role(), part.name(), part.shape(), frames, shape));
      }
    }
  }

  /** Compares the first flat frames, at most so many, in a strip through their middle. */
  public FlatSwing swingOfFlats(Configuration conf, int most) {
    List<double[]> strips = new ArrayList<>();
    for (Part part : of(parts, Role.FLAT)) {
      if (strips.size() < most) {
        List<Region> all = Region.of(part.shape()).cut(FrameStack.STRIP);
        Region middle = all.get((all.size() - 1) / 2);
        try (DetectorFile file = DetectorFile.open(conf, part.name().hadoopPath())) {
          FrameStack stack = open(file, part);
          LinearFrames linear = new LinearFrames(file, stack, corrections);
          LongStream frames =
              LongStream.range(0, stack.frameCount()).filter(framesFor(Role.FLAT, stack));
          for (long frame : frames.limit(most - strips.size()).toArray()) {
            double[] values = new double[(int) middle.pixels()];
            linear.read(frame, middle, Samples.of(values));
            strips.add(values);
          }
        }
      }
    }
    return strips.size() < 3 ? FlatSwing.NONE : FlatSwing.of(strips);
  }

  /** Returns what corrects values of this precision, for one thread. */
  public Corrector corrector(Configuration conf, Precision precision) {
    return new Corrector(response(conf, precision));
  }

  /** Returns what corrects a stack, if it holds darks or flats that the user gave no others for. */
  public Optional<Corrector> ownCorrector(Configuration conf, ArrayName name, FrameStack stack) {
    List<ImageKey> keys = ImageKey.of(stack).map(List::of).orElse(List.of());
    List<Part> all = new ArrayList<>(parts);
    KEYS.forEach(
        (role, key) -> {
          if (keys.contains(key)
              && of(parts, role).isEmpty()
              && !corrections.ignored().contains(role)) {
            all.add(new Part(role, name, stack.frameShape()));
          }
        });
    if (all.size() == parts.size()) {
      return Optional.empty();
    }
    OwnResponse last = lastOwn;
    if (last == null || !last.name().equals(name)) {
      last = new OwnResponse(name, load(conf, all).in(stack.type().precision()));
      lastOwn = last;
    }
    return Optional.of(new Corrector(last.response()));
  }

  private synchronized PixelResponse response(Configuration conf, Precision precision) {
    if (responses == null) {
      responses = new EnumMap<>(Precision.class);
    }
    return responses.computeIfAbsent(
        precision,
        key -> (parts.isEmpty() ? PixelResponse.ideal() : load(conf, parts)).in(precision));
  }

  private PixelResponse load(Configuration conf, List<Part> used) {
    Part first = used.get(0);
    Region whole = Region.of(first.shape());

    long limit = Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / HEAP_PER_PIXEL);
    if (whole.pixels() > limit) {
      throw new PunctumException(
          "Correcting frames of %s needs over %s MiB of heap. Raise PUNCTUM_MEMORY or the executors' memory."
              .formatted(first.shape(), (whole.pixels() * HEAP_PER_PIXEL) >> 20));
    }
    List<Part> flats = of(used, Role.FLAT);
    double[] dark = mean(conf, of(used, Role.DARK), whole);
    double[] factor = mean(conf, flats, whole);
    if (flats.isEmpty()) {
      Arrays.fill(factor, 1);
    } else {
      toFactor(factor, dark, flats.get(0).name());
    }
    BadPixels bad = new BadPixels(whole);
    for (Part part : of(used, Role.PIXEL_MASK)) {
      try (DetectorFile file = DetectorFile.open(conf, part.name().hadoopPath())) {
        FrameStack mask = open(file, part);
        for (long frame = 0; frame < mask.frameCount(); frame++) {
          bad.add(mask, frame, file.badBits(mask.recording()));
        }
      }
    }
    bad.markLost(whole, Samples.of(factor));
    return new PixelResponse(whole.width(), Samples.of(dark), Samples.of(factor));
  }

  /**
   * Inverts the gain: flat − dark, scaled to a mean of 1 over the whole frame, so that a crop
   * changes no value.
   */
  private static void toFactor(double[] flat, double[] dark, ArrayName name) {
    double sum = 0;
    long known = 0;
    for (int i = 0; i < flat.length; i++) {
      flat[i] -= dark[i];
      sum += Double.isNaN(flat[i]) ? 0 : flat[i];
      known += Double.isNaN(flat[i]) ? 0 : 1;
    }
    double mean = sum / (double) Math.max(1, known);
    if (mean <= 0) {
      throw new PunctumException(
          "The flat %s is no brighter than the dark. Give raw frames of even light as --flat, or none."
              .formatted(name));
    }
    Arrays.setAll(flat, i -> flat[i] > 0 ? mean / flat[i] : Double.NaN);
  }

  /** A pixel that is invalid in any frame is NaN in the mean. No frames give zeros. */
  private double[] mean(Configuration conf, List<Part> used, Region whole) {
    double[] sum = new double[(int) whole.pixels()];
    double[] values = new double[FrameStack.STRIP];
    long frames = 0;
    for (Part part : used) {
      try (DetectorFile file = DetectorFile.open(conf, part.name().hadoopPath())) {
        FrameStack stack = open(file, part);
        LinearFrames linear = new LinearFrames(file, stack, corrections);
        LongPredicate wanted = framesFor(part.role(), stack);
        frames += LongStream.range(0, stack.frameCount()).filter(wanted).count();
        stack.forEachStrip(
            LongStream.range(0, stack.frameCount()).filter(wanted).toArray(),
            (frame, strip) -> {
              int offset = (int) whole.offsetOf(strip);
              int count = (int) strip.pixels();
              linear.read(frame, strip, Samples.of(values));

              for (int i = 0; i < count; i++) {
                sum[offset + i] += values[i];
              }
            });
      }
    }
    double divisor = (double) Math.max(1, frames);
    Arrays.setAll(sum, i -> sum[i] / divisor);
    return sum;
  }

  private FrameStack open(DetectorFile file, Part part) {
    return file.frames(file.recording(part.name().dataset(), part.role()), corrections.layout());
  }

  /** Of a stack that labels its darks and flats, only those count. */
  private static LongPredicate framesFor(Role role, FrameStack stack) {
    ImageKey key = KEYS.get(role);
    return ImageKey.of(stack)
        .filter(keys -> Arrays.asList(keys).contains(key))
        .<LongPredicate>map(keys -> frame -> keys[(int) frame] == key)
        .orElse(frame -> true);
  }

  private static List<Part> of(List<Part> all, Role role) {
    return all.stream().filter(part -> part.role() == role).toList();
  }
}
