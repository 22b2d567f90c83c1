package org.punctum.datasets.detector.array;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** What a file records about its detector. The parts are read only when they are asked for. */
public interface DetectorMetadata {
  DetectorMetadata NONE = new DetectorMetadata() {};

  /** A map of bad pixels: those whose value has one of the {@code badBits}. */
  record PixelMask(Recording recording, long badBits) {}

  /** Returns every axis of the stored array, slowest first, or none if the file declares none. */
  default List<Axis> axes() {
    return List.of();
  }

  default List<PixelMask> pixelMasks() {
    return List.of();
  }

  /** Returns the largest valid value. */
  default OptionalDouble saturation() {
    return OptionalDouble.empty();
  }

  /** Returns the smallest valid value. */
  default OptionalDouble underload() {
    return OptionalDouble.empty();
  }

  /** Returns the depth d of a detector that marks gaps with 2^d − 1. */
  default OptionalInt gapDepth() {
    return OptionalInt.empty();
  }

  /** Returns a frame's exposure time, in the file's own unit. */
  default OptionalDouble exposure(long frame) {
    return OptionalDouble.empty();
  }
}
