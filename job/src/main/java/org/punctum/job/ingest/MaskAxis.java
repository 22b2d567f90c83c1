package org.punctum.job.ingest;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.MaskSet;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.text.Plural;

/**
 * Finds the one axis along which a signal's masks lie.
 *
 * @param name the axis that the user chose, if any
 */
record MaskAxis(@Nullable String name, FrameOrder order) {
  static final String OPTION = "mask-axis";

  /** With more frames than this along an axis, they are taken for several signals. */
  private static final int MOST_STEPS = 16;

  static final int FEWEST_STEPS = 3;

  /** Returns whether frames are to be taken as they come, whatever axes and counters say. */
  boolean isNone() {
    return "none".equalsIgnoreCase(name);
  }

  /** Returns the axis that the user chose, if there is a choice to make. */
  OptionalInt chosen(FrameAxes axes, String source) {
    if (name == null || isNone()) {
      return OptionalInt.empty();
    }
    OptionalInt axis =
        IntStream.range(0, axes.rank())
            .filter(i -> axes.name(i).equalsIgnoreCase(name))
            .findFirst();
    if (axis.isEmpty() && (axes.varying().length > 1 || isNamed(axes))) {
      throw new PunctumException(
          "%s has no axis %s. Give one of %s as --mask-axis.".formatted(source, name, axes));
    }
    return axis;
  }

  /** Returns the axis, or nothing if none fits, and refuses to choose among several. */
  OptionalInt find(FrameAxes axes, int masks, String source, String otherRemedy) {
    int[] fitting = fitting(axes, masks, source);
    if (fitting.length > 1) {
      throw new PunctumException(
          "%s has the axes %s, and %s could lie along %s. Choose with --mask-axis %s%s."
              .formatted(
                  source,
                  axes,
                  Plural.of(masks, "mask"),
                  Arrays.stream(fitting).mapToObj(axes::name).collect(Collectors.joining(" or ")),
                  axes.name(fitting[0]),
                  otherRemedy));
    }
    return Arrays.stream(fitting).findFirst();
  }

  /** Returns the axes that could hold the masks. A lone axis may hold any number of frames. */
  int[] fitting(FrameAxes axes, int masks, String source) {
    OptionalInt chosen = chosen(axes, source);
    int[] varying = axes.varying();
    if (chosen.isPresent() || varying.length == 0 || masks == 1) {
      return new int[] {chosen.orElse(axes.rank() - 1)};
    }
    int[] possible = possible(axes);
    if (varying.length == 1) {
      return possible;
    }
    int usual = order == FrameOrder.MASK_FASTEST ? varying[varying.length - 1] : varying[0];
    IntPredicate exact = axis -> axes.sizes()[axis] == masks;
    // The order decides where the user stated it, or the file names no axis.
    if ((order == FrameOrder.MASK_SLOWEST || !isNamed(axes))
        && Arrays.stream(possible).filter(exact).anyMatch(axis -> axis == usual)) {
      return new int[] {usual};
    }
    int[] whole = Arrays.stream(possible).filter(axis -> axes.sizes()[axis] % masks == 0).toArray();
    boolean anyExact = Arrays.stream(whole).anyMatch(exact);
    return Arrays.stream(whole)
        .filter(
            exact.or(
                axis ->
                    switch (axes.axes().get(axis).kind()) {
                      case TIME, MASK -> true;
                      case OTHER -> axis == usual || !anyExact;
                      default -> false;
                    }))
        .toArray();
  }

  /** Returns how many masks the axes say that a signal has, if they do. */
  OptionalInt length(FrameAxes axes, String source) {
    OptionalInt chosen = chosen(axes, source);
    int[] possible =
        chosen.isPresent()
            ? chosen.stream().toArray()
            : Arrays.stream(possible(axes)).filter(i -> axes.sizes()[i] >= FEWEST_STEPS).toArray();
    if (isNone() || possible.length == 0 || (possible.length > 1 && isNamed(axes))) {
      return OptionalInt.empty();
    }
    int axis = order == FrameOrder.MASK_FASTEST ? possible[possible.length - 1] : possible[0];
    long size = axes.sizes()[axis];
    Axis declared = axes.axes().get(axis);
    boolean certain = chosen.isPresent() || declared.kind() == Axis.Kind.MASK;
    // ImageJ and tifffile call the frames of any plain stack slices or channels.
    boolean plain =
        axes.varying().length == 1
            && declared.kind() != Axis.Kind.TIME
            && (declared.name().isEmpty() || size % IngestSettings.USUAL_MASKS == 0);
    return (certain ? size <= MaskSet.MAX_COUNT : size <= MOST_STEPS && !plain)
        ? OptionalInt.of((int) size)
        : OptionalInt.empty();
  }

  /** Returns the problem of frames that no axis divides among the masks. */
  static String misfit(FrameAxes axes, int masks, String source) {
    boolean barred = Arrays.stream(axes.varying()).anyMatch(axis -> isNeverMasks(axes, axis));
    return "%s has the axes %s, and none of them fits %s%s"
        .formatted(
            source,
            axes,
            Plural.of(masks, "mask"),
            barred ? ", which never span positions or thresholds" : "");
  }

  /** Returns the axes that vary, but only those of masks if the file declares any. */
  private static int[] possible(FrameAxes axes) {
    int[] ofMasks =
        Arrays.stream(axes.varying())
            .filter(axis -> axes.axes().get(axis).kind() == Axis.Kind.MASK)
            .toArray();
    return ofMasks.length > 0
        ? ofMasks
        : Arrays.stream(axes.varying()).filter(axis -> !isNeverMasks(axes, axis)).toArray();
  }

  private static boolean isNeverMasks(FrameAxes axes, int axis) {
    Axis.Kind kind = axes.axes().get(axis).kind();
    return kind == Axis.Kind.POSITION || kind == Axis.Kind.THRESHOLD;
  }

  static boolean isNamed(FrameAxes axes) {
    return Arrays.stream(axes.varying()).anyMatch(axis -> !axes.axes().get(axis).name().isEmpty());
  }
}
