package org.punctum.datasets.detector.array;

/**
 * One array of a detector file, with the metadata that the file gives for it.
 *
 * @param dataset its name within the file, empty where a file holds just one
 * @param encoding how it is compressed or laid out, in words
 */
public record Recording(
    String dataset, StoredArray array, Axes axes, String encoding, DetectorMetadata metadata) {
  /** What the axes mean. */
  public enum Axes {
    /** Any number of frame axes, then rows, then columns. */
    GREY,
    /** The same, then the channels: grey and opacity, or red, green, blue and perhaps opacity. */
    COLOUR,
    /** The reverse of the order in which MATLAB shows them. */
    MATLAB
  }
}
