package org.punctum.datasets.detector.array;

import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A file of one or more arrays. Call its methods under its {@link ByteSource#guard}. */
public interface ArrayFile {
  /** What an array is wanted for, which guides the choice where no dataset is named. */
  enum Role {
    FRAMES,
    DARK,
    FLAT,
    PIXEL_MASK
  }

  /**
   * One line of a file's table of contents.
   *
   * @param problem why the array cannot be read, if that is known without reading it
   */
  record Listing(String dataset, long[] shape, String dtype, @Nullable String problem) {}

  /** Returns the format's name, such as {@code TIFF}. */
  String format();

  List<Listing> contents();

  /** Opens the named array or, given no name, the only sensible one. */
  Recording open(@Nullable String dataset, Role role);

  /** Returns the other files that this one refers to. */
  default Set<Path> linkedFiles() {
    return Set.of();
  }
}
