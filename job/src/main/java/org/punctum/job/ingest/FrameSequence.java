package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.correction.ImageKey;

/**
 * A stack's running numbers and image keys, where they show that it is not one unbroken run of the
 * sample's frames.
 *
 * @param counter the name of the running number, or empty if the file has none
 * @param numbers one for each entry, which is a frame or an index of the slowest axis
 * @param keys one for each entry
 */
record FrameSequence(String counter, long[] numbers, ImageKey[] keys, long framesPerEntry)
    implements Serializable {
  /** A detector that falls behind drops bursts, but seldom one of so many whole signals. */
  private static final int LONGEST_BURST = 16;

  /**
   * Where the sample's frames belong.
   *
   * @param dropped says why some places are empty, if any are
   */
  record Placement(PlaneTable table, String dropped) {}

  static Optional<FrameSequence> of(FrameStack stack) {
    Optional<ImageKey[]> keys = ImageKey.of(stack);
    Optional<Recording> counter = stack.recording().metadata().frameCounter();
    if (keys.isEmpty() && counter.isEmpty()) {
      return Optional.empty();
    }
    long count = counter.map(ids -> Box.volume(ids.array().shape())).orElse(0L);
    // A writer may have flushed more numbers than frames.
    OptionalLong sharing = stack.framesPerValue(Math.min(count, stack.frameCount()));
    Optional<Recording> usable = counter.filter(ids -> sharing.isPresent());
    long perEntry = sharing.orElse(1);
    long[] numbers = new long[Math.toIntExact(stack.frameCount() / perEntry)];
    Arrays.setAll(numbers, i -> usable.map(ids -> (long) ids.array().valueAt(i)).orElse((long) i));
    ImageKey[] entryKeys = new ImageKey[numbers.length];
    Arrays.setAll(
        entryKeys, i -> keys.map(all -> all[(int) (i * perEntry)]).orElse(ImageKey.SAMPLE));
    boolean unbroken =
        IntStream.range(0, numbers.length)
            .allMatch(i -> numbers[i] == numbers[0] + i && entryKeys[i] == ImageKey.SAMPLE);
    String name = usable.map(ids -> ids.dataset().replaceFirst(".*/", "")).orElse("");
    return unbroken
        ? Optional.empty()
        : Optional.of(new FrameSequence(name, numbers, entryKeys, perEntry));
  }

  /** Returns the same frames without their running numbers. */
  FrameSequence uncounted() {
    return new FrameSequence("", LongStream.range(0, keys.length).toArray(), keys, framesPerEntry);
  }

  /**
   * Places the sample's frames along the stack's axes, of which the slowest changes its size.
   *
   * @param masks how many indices of that axis make a signal
   */
  Placement place(FrameAxes stored, int masks) {
    int slowest = Arrays.stream(stored.varying()).findFirst().orElse(0);
    long perIndex = Math.max(1, stored.stride(slowest) / framesPerEntry);
    int perSignal = Math.toIntExact(perIndex > 1 ? perIndex : masks);
    // An invalid frame keeps its place, unless it was taken again.
    long samples = Arrays.stream(keys).filter(key -> key == ImageKey.SAMPLE).count();
    boolean retaken = perSignal > 1 && samples % perSignal == 0;
    IntPredicate placed =
        i -> keys[i] == ImageKey.SAMPLE || (keys[i] == ImageKey.INVALID && !retaken);
    int[] entries = inRecordedOrder();
    int[] kept = IntStream.range(0, entries.length).filter(i -> placed.test(entries[i])).toArray();
    long[] counted = new long[kept.length];
    Arrays.setAll(counted, i -> numbers[entries[kept[i]]] - (kept[i] - i));
    FrameCounter run =
        FrameCounter.of(
            counted,
            perSignal,
            perSignal > 1 ? (long) LONGEST_BURST * perSignal : Long.MAX_VALUE,
            i -> perSignal > 1 && kept[i] > kept[i - 1] + 1);

    LongStream.Builder frames = LongStream.builder();
    LongStream.Builder places = LongStream.builder();
    for (int i = 0; i < kept.length; i++) {
      int entry = entries[kept[i]];
      for (long within = 0; within < framesPerEntry && keys[entry] == ImageKey.SAMPLE; within++) {
        frames.add(entry * framesPerEntry + within);
        places.add(run.positions()[i] * framesPerEntry + within);
      }
    }
    // If nothing shows that the first frame is there, a last signal that is cut short is refused.
    boolean begun = kept.length % perSignal == 0 || numbers[entries[0]] == 1;
    long span =
        run.dropsAny() && begun ? Box.ceilDiv(run.span(), perSignal) * perSignal : run.span();
    FrameAxes axes = stored.withSize(slowest, Box.ceilDiv(span, perIndex));
    String dropped =
        run.afterDrops()
            .mapToObj(
                i ->
                    "its %s jumps from %s to %s"
                        .formatted(
                            counter, numbers[entries[kept[i - 1]]], numbers[entries[kept[i]]]))
            .findFirst()
            .orElse(kept.length > samples ? "its image_key marks some as invalid" : "");
    return new Placement(
        new PlaneTable("", axes, frames.build().toArray(), places.build().toArray()), dropped);
  }

  /** Plug-ins with several threads write frames out of order. Numbers that repeat began again. */
  private int[] inRecordedOrder() {
    IntStream entries = IntStream.range(0, numbers.length);
    return Arrays.stream(numbers).distinct().count() < numbers.length
        ? entries.toArray()
        : entries
            .boxed()
            .sorted(Comparator.comparingLong(i -> numbers[i]))
            .mapToInt(i -> i)
            .toArray();
  }
}
