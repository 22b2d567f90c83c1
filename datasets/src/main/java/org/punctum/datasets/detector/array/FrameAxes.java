package org.punctum.datasets.detector.array;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The axes along which frames lie, slowest first, and their sizes. A <em>place</em> counts through
 * them in row-major order.
 */
public record FrameAxes(List<Axis> axes, long[] sizes) implements Serializable {
  /** Returns one axis, of which nothing is known. */
  public static FrameAxes plain(long frames) {
    return new FrameAxes(List.of(Axis.UNNAMED), new long[] {frames});
  }

  public int rank() {
    return sizes.length;
  }

  public long places() {
    return Box.volume(sizes);
  }

  /** Returns how many places lie between neighbours along an axis. */
  public long stride(int axis) {
    return Box.volume(Arrays.copyOfRange(sizes, axis + 1, sizes.length));
  }

  /** Returns a place's index along each axis. */
  public long[] indices(long place) {
    return Box.unravel(place, sizes, sizes.length);
  }

  /** Returns the place that has these indices. */
  public long place(long[] indices) {
    long place = 0;
    for (int axis = 0; axis < sizes.length; axis++) {
      place = place * sizes[axis] + indices[axis];
    }
    return place;
  }

  /** Returns the numbers of the axes that are longer than 1. */
  public int[] varying() {
    return IntStream.range(0, rank()).filter(axis -> sizes[axis] > 1).toArray();
  }

  /** Returns the axes that vary. Places stay as they are. */
  public FrameAxes squeezed() {
    return new FrameAxes(
        Arrays.stream(varying()).mapToObj(axes::get).toList(),
        Arrays.stream(varying()).mapToLong(axis -> sizes[axis]).toArray());
  }

  public FrameAxes withSize(int axis, long size) {
    long[] changed = sizes.clone();
    changed[axis] = size;
    return new FrameAxes(axes, changed);
  }

  /** Returns an axis's name or, if it has none, its number from 0. */
  public String name(int axis) {
    return axes.get(axis).name().isEmpty() ? Integer.toString(axis) : axes.get(axis).name();
  }

  /** Returns the axes that vary as messages show them, such as {@code t (4), z (2)}. */
  @Override
  public String toString() {
    return Arrays.stream(varying())
        .mapToObj(axis -> name(axis) + " (" + sizes[axis] + ")")
        .collect(Collectors.joining(", "));
  }
}
