package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;
import org.punctum.datasets.detector.array.StackedArray;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.job.ingest.Grouping.Assignment;

/**
 * Groups the frames of stacks along one of their axes. A signal is named after the file of its
 * first frame, and the signals of a file are numbered in the order of their first frames.
 */
final class StackGrouping {
  private static final String REMEDY =
      "Check --masks, choose an axis with --mask-axis, or take the frames as they come with"
          + " --mask-axis none.";

  /** The frames that one file has of an image. */
  private record Part(StackHeader stack, PlaneTable table) {}

  private record Plane(StackHeader stack, long frame) {}

  /** The frames of a signal by their masks, and its number if its image is alone in its file. */
  private record Signal(SortedMap<Integer, Plane> masks, OptionalLong number, String image) {
    Stream<String> paths() {
      return masks.values().stream().map(plane -> plane.stack().path());
    }

    Plane first() {
      return masks.values().iterator().next();
    }
  }

  private final MaskAxis maskAxis;
  private final Slice frames;
  private final IngestSettings settings;
  private final int masks;
  private final ShortNames names;
  private final Assignment assignment;
  private final Map<String, List<Part>> sharedImages = new LinkedHashMap<>();
  private final List<Signal> signals = new ArrayList<>();

  StackGrouping(
      MaskAxis maskAxis,
      Slice frames,
      IngestSettings settings,
      ShortNames names,
      Assignment assignment) {
    this.maskAxis = maskAxis;
    this.frames = frames;
    this.settings = settings;
    this.masks = settings.masks();
    this.names = names;
    this.assignment = assignment;
  }

  /** Returns whether a file is grouped here, and not as one of a series of single images. */
  boolean takes(StackHeader stack) {
    return stack.frames() > 1
        || (!stack.tables().isEmpty() && !maskAxis.isNone() && frames.equals(Slice.ALL));
  }

  void add(StackHeader stack) {
    FrameAxes axes = maskAxis.isNone() ? FrameAxes.plain(stack.frames()) : stack.axes();
    FrameSequence sequence = stack.sequence();
    if (!frames.equals(Slice.ALL) && (maskAxis.name() == null || maskAxis.isNone())) {
      addSelection(stack);
    } else if (sequence != null) {
      addSequence(stack, maskAxis.isNone() ? sequence.uncounted() : sequence, axes);
    } else if (stack.tables().isEmpty() || maskAxis.isNone()) {
      axisOf(axes, List.of(stack)).ifPresent(axis -> addWhole(stack, axes, axis));
    } else {
      for (PlaneTable table : stack.tables()) {
        Part part = new Part(stack, table);
        if (table.image().isEmpty()) {
          addImage(List.of(part), "");
        } else {
          String image = stack.name().hadoopPath().getParent() + "/" + table.image();
          sharedImages.computeIfAbsent(image, key -> new ArrayList<>()).add(part);
        }
      }
    }
  }

  /** Groups the images that span several files, and names the signals that tables gave. */
  void finish() {
    sharedImages.values().forEach(parts -> addImage(parts, ""));
    dropWaitingFiles();
    Map<ArrayName, List<FrameMapping.Frame>> listed = new LinkedHashMap<>();
    Map<ArrayName, StackHeader> headers = new LinkedHashMap<>();
    Map<String, Long> counts = new HashMap<>();
    signals.sort(
        Comparator.comparing((Signal signal) -> signal.first().stack().path(), NumericOrder.NAMES)
            .thenComparingLong(signal -> signal.first().frame()));
    for (Signal signal : signals) {
      StackHeader first = signal.first().stack();
      long rank = counts.merge(first.path(), 1L, Long::sum) - 1;
      String id = names.of(first.path()) + "/" + signal.number().orElse(rank);
      for (Map.Entry<Integer, Plane> mask : signal.masks().entrySet()) {
        StackHeader stack = mask.getValue().stack();
        Assignment.requireSameShape(first, stack);
        headers.put(stack.name(), stack);
        listed
            .computeIfAbsent(stack.name(), key -> new ArrayList<>())
            .add(new FrameMapping.Frame(id, mask.getKey(), mask.getValue().frame(), 1));
      }
      if (signal.masks().size() < masks) {
        assignment.report.incomplete(id);
      }
    }
    headers.forEach(
        (name, stack) ->
            assignment.stacks.add(
                new MappedStack(
                    stack, new FrameMapping.Listed(listed.getOrDefault(name, List.of())))));
  }

  /** Returns the axis of the masks, if there is one and whole signals lie along it. */
  private OptionalInt axisOf(FrameAxes axes, List<StackHeader> stacks) {
    String source = stacks.get(0).name().toString();
    List<String> paths = stacks.stream().map(StackHeader::path).toList();
    OptionalInt axis = maskAxis.find(axes, masks, source, "");
    if (axis.isEmpty()) {
      assignment.postpone(settings, paths, MaskAxis.misfit(axes, masks, source), REMEDY);
      return axis;
    }
    long count = Grouping.selected(frames, axes.sizes()[axis.getAsInt()], source);
    if (count % masks != 0) {
      String along = axes.varying().length > 1 ? ", along " + axes.name(axis.getAsInt()) + "," : "";
      assignment.postponeUndivided(settings, paths, source + along, count);
      return OptionalInt.empty();
    }
    assignment.report.grouped(axes, axis.getAsInt(), "stack", maskAxis.order());
    return axis;
  }

  private FrameMapping addWhole(StackHeader stack, FrameAxes axes, int axis) {
    FrameMapping mapping =
        new FrameMapping.WholeSignals(
            names.of(stack.path()), axes, axis, masks, maskAxis.order(), frames);
    assignment.stacks.add(new MappedStack(stack, mapping));
    return mapping;
  }

  /** Without an axis to count along, --frames counts the frames as they are stored. */
  private void addSelection(StackHeader stack) {
    FrameAxes plain = FrameAxes.plain(stack.frames());
    if (axisOf(plain, List.of(stack)).isEmpty()) {
      return;
    }
    FrameMapping mapping = addWhole(stack, plain, 0);
    if (!maskAxis.isNone() && !followsOneAxis(mapping, stack)) {
      throw new PunctumException(
          "--frames %s makes signals of %s that do not lie along one of its axes, %s. Name an axis"
                  .formatted(frames, stack.name(), stack.declaredAxes())
              + " with --mask-axis, and --frames counts along that.");
    }
  }

  private boolean followsOneAxis(FrameMapping mapping, StackHeader stack) {
    List<PlaneTable> tables = stack.tables();
    if (stack.sequence() != null) {
      FrameSequence.Placement placement = stack.sequence().place(stack.axes(), masks);
      if (!placement.dropped().isEmpty()) {
        return false;
      }
      tables = List.of(placement.table());
    }
    if (tables.isEmpty() && stack.axes().varying().length < 2) {
      return true;
    }
    Map<Long, long[]> indices = new HashMap<>();
    for (int image = 0; image < tables.size(); image++) {
      PlaneTable table = tables.get(image);
      for (int i = 0; i < table.frames().length; i++) {
        long[] within = table.axes().indices(table.places()[i]);
        indices.put(table.frames()[i], StackedArray.join(new long[] {image}, within));
      }
    }
    LongFunction<long @Nullable []> indicesOf =
        tables.isEmpty()
            ? frame -> StackedArray.join(new long[1], stack.axes().indices(frame))
            : indices::get;
    BitSet differing = new BitSet();
    for (long row = 0; row < mapping.size(); row++) {
      long[] first = indicesOf.apply(mapping.get(row - row % masks).number());
      long[] other = indicesOf.apply(mapping.get(row).number());
      if (first == null || other == null || first[0] != other[0]) {
        return false;
      }
      IntStream.range(0, first.length).filter(i -> first[i] != other[i]).forEach(differing::set);
    }
    return differing.cardinality() <= 1;
  }

  private void addSequence(StackHeader stack, FrameSequence sequence, FrameAxes axes) {
    FrameSequence.Placement placement = sequence.place(axes, masks);
    int[] fitting = maskAxis.fitting(placement.table().axes(), masks, stack.name().toString());
    if (fitting.length == 1 && fitting[0] != axes.varying()[0]) {
      placement = sequence.place(axes, 1);
    }
    if (placement.table().frames().length == 0) {
      assignment.report.leftOut("of nothing but darks and flats", stack.path());
    } else {
      addImage(List.of(new Part(stack, placement.table())), placement.dropped());
    }
  }

  private void addImage(List<Part> parts, String dropped) {
    FrameAxes axes = joined(parts);
    OptionalInt found = axisOf(axes, parts.stream().map(Part::stack).toList());
    if (found.isEmpty()) {
      return;
    }
    int axis = found.getAsInt();
    long groups = frames.count(axes.sizes()[axis]) / masks;
    FrameAxes ofSignals = axes.withSize(axis, groups);
    Part first = parts.get(0);
    boolean alone = first.table().image().isEmpty() && first.stack().tables().size() <= 1;
    Map<Long, Signal> byNumber = new TreeMap<>();
    for (Part part : parts) {
      PlaneTable table = part.table();
      for (int i = 0; i < table.frames().length; i++) {
        long[] indices = table.axes().indices(table.places()[i]);
        long selected = frames.rankOf(indices[axis]);
        if (selected >= 0) {
          long index = maskAxis.order().index(selected, masks, groups);
          indices[axis] = index / masks;
          Plane other =
              byNumber
                  .computeIfAbsent(
                      ofSignals.place(indices),
                      number ->
                          new Signal(
                              new TreeMap<>(),
                              alone ? OptionalLong.of(number) : OptionalLong.empty(),
                              table.image()))
                  .masks()
                  .put((int) (index % masks) + 1, new Plane(part.stack(), table.frames()[i]));
          if (other != null) {
            throw new PunctumException(
                "%s and %s both hold the same plane of one image. Leave one out."
                    .formatted(other.stack().name(), part.stack().name()));
          }
        }
      }
    }
    signals.addAll(byNumber.values());
    if (!dropped.isEmpty()) {
      assignment.report.dropped(first.stack().name() + " has dropped frames: " + dropped);
    }
  }

  /** Files that know only their own frames may each state a part of an axis. */
  private static FrameAxes joined(List<Part> parts) {
    FrameAxes axes = parts.get(0).table().axes();
    for (Part part : parts) {
      FrameAxes other = part.table().axes();
      if (!other.axes().equals(axes.axes())) {
        throw new PunctumException(
            "%s and %s are parts of one image, but disagree on its axes. Leave one out."
                .formatted(parts.get(0).stack().name(), part.stack().name()));
      }
      for (int axis = 0; axis < axes.rank(); axis++) {
        axes = axes.withSize(axis, Math.max(axes.sizes()[axis], other.sizes()[axis]));
      }
    }
    return axes;
  }

  /**
   * In an incremental run, a signal waits for the other files of its image. A file is read whole or
   * not at all, so the signals that share one with it wait too.
   */
  private void dropWaitingFiles() {
    Predicate<Signal> waits =
        signal ->
            (settings.mayWait() && !signal.image().isEmpty() && signal.masks().size() < masks)
                || signal.paths().anyMatch(assignment.waiting::contains);
    for (List<Signal> waiting = signals.stream().filter(waits).toList();
        !waiting.isEmpty();
        waiting = signals.stream().filter(waits).toList()) {
      signals.removeIf(waits);
      assignment.postpone(
          settings,
          waiting.stream().flatMap(Signal::paths).toList(),
          waiting.get(0).first().stack().name() + " is part of an image that is not complete",
          "");
    }
  }
}
