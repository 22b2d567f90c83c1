package org.punctum.datasets.detector.array;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongPredicate;

/** What a file records about its frames. The parts are read only when they are asked for. */
public interface DetectorMetadata {
  DetectorMetadata NONE = new DetectorMetadata() {};

  /** A map of bad pixels, those whose value has one of the {@code badBits}, for some frames. */
  record PixelMask(Recording recording, long badBits, LongPredicate appliesTo) {
    public PixelMask(Recording recording, long badBits) {
      this(recording, badBits, frame -> true);
    }
  }

  /** The stored values from one to another, both included. */
  record Interval(double from, double to) {}

  /** Returns every axis of the stored array, slowest first, or none if the file declares none. */
  default List<Axis> axes() {
    return List.of();
  }

  /** Returns where each frame belongs, if the array's own axes do not say it. */
  default List<PlaneTable> planeTables() {
    return List.of();
  }

  /** Returns the detector's running number of each frame, or of each index of the first axis. */
  default Optional<Recording> frameCounter() {
    return Optional.empty();
  }

  /** Returns NeXus's image key of each frame, or of each index of the first axis. */
  default Optional<Recording> imageKeys() {
    return Optional.empty();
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

  /** Returns the values that the file itself declares to mark missing pixels. */
  default Optional<Interval> gapValues() {
    return Optional.empty();
  }

  /**
   * Returns what turns a frame's stored values, once they have been found valid, into values that
   * are linear in the light. Frames that share a rule should return equal ones.
   */
  default Optional<DoubleUnaryOperator> linearValue(long frame) {
    return Optional.empty();
  }

  /** Returns what undoes a picture's declared gamma, which the user may know to be false. */
  default Optional<DoubleUnaryOperator> gamma() {
    return Optional.empty();
  }

  /** Returns what is to be added to the values: one number, or one for each frame or pixel. */
  default Optional<Recording> offset() {
    return Optional.empty();
  }

  /** Returns what multiplies the values after the {@link #offset}, in the same forms. */
  default Optional<Recording> scalingFactor() {
    return Optional.empty();
  }

  /** Returns a frame's exposure time, in the file's own unit. */
  default OptionalDouble exposure(long frame) {
    return OptionalDouble.empty();
  }

  /**
   * Returns what the user should know of how the file is read. Each note completes a sentence that
   * the file's name begins, and a run prints it once however many files have it.
   */
  default List<String> notes() {
    return List.of();
  }
}
