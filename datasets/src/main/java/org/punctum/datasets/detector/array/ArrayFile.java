package org.punctum.datasets.detector.array;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file of one or more arrays. Call its methods inside {@link ByteSource#guard}, which names the
 * file in any failure.
 */
public interface ArrayFile {
  /** What an array is wanted for, which guides the choice where no dataset is named. */
  enum Role {
    FRAMES,
    DARK,
    FLAT,
    PIXEL_MASK;

    /** Returns the name as the command line spells it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * One line of a file's table of contents.
   *
   * @param problem why the array cannot be read, if that is known without reading it
   */
  record Listing(String dataset, long[] shape, String dtype, @Nullable String problem) {
    public static Listing of(Recording recording) {
      StoredArray array = recording.array();
      return new Listing(recording.dataset(), array.shape(), array.type().dtype(), null);
    }
  }

  /** Returns the format's name, such as {@code TIFF}. */
  String format();

  List<Listing> contents();

  /** Opens the named array or, given no name, the only sensible one. */
  Recording open(@Nullable String dataset, Role role);

  /** Returns the bits that mark a bad pixel, if the dataset is used as a pixel mask. */
  default long badBits(String dataset) {
    return -1;
  }

  /** Returns the other files that this one refers to. */
  default Set<Path> linkedFiles() {
    return Set.of();
  }

  /** Returns the fault of a dataset that is not there, or of a choice that the user must make. */
  static FileFault choiceFault(@Nullable String dataset, Role role, List<Listing> choices) {
    int shown = 20;
    String problem =
        dataset != null
            ? "has no dataset " + dataset
            : choices.isEmpty() ? "holds no images" : "holds several arrays";
    StringBuilder message = new StringBuilder(problem).append('.');
    if (!choices.isEmpty()) {
      message.append(role == Role.FRAMES ? " Choose with --dataset:" : " Choose as FILE::DATASET:");
    }
    for (Listing choice : choices.subList(0, Math.min(shown, choices.size()))) {
      message.append(
          "\n  %s  %s %s".formatted(choice.dataset(), Box.show(choice.shape()), choice.dtype()));
    }
    if (choices.size() > shown) {
      message
          .append("\n  and ")
          .append(choices.size() - shown)
          .append(" more, which 'punctum inspect' lists");
    }
    if (role == Role.FRAMES
        && choices.size() > 2
        && choices.stream().allMatch(choice -> choice.shape().length == 2)) {
      message.append("\n  Or name their group, such as /, to take them as one stack.");
    }
    return FileFault.choice(message.toString());
  }
}
