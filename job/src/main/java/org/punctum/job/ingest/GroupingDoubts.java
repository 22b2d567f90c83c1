package org.punctum.job.ingest;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * Notices inputs that can be grouped by order, but were probably meant otherwise. They are not
 * refused, because the names and shapes may also be a coincidence.
 */
final class GroupingDoubts {
  private static final Pattern STEP =
      Pattern.compile("(?i)(?:step|phase|mask|shift)[-_= ]*\\d+|\\d+_?(?:deg|°)");

  /** No camera's frames are narrower, and few signals have more masks. */
  private static final int NARROW = 16;

  private GroupingDoubts() {}

  static List<String> of(List<StackHeader> stacks, int masks) {
    return Stream.concat(maskInName(stacks, masks).stream(), framesLast(stacks).stream()).toList();
  }

  /** Looks at what keeps signals apart: the names of stacks, and the folders of single images. */
  private static Optional<String> maskInName(List<StackHeader> stacks, int masks) {
    Set<String> steps = new HashSet<>();
    String example = "";
    for (StackHeader stack : stacks) {
      Path file = stack.name().hadoopPath();
      String name = (stack.frames() > 1 ? file : file.getParent()).getName();
      Matcher step = STEP.matcher(name);
      if (step.find() && steps.add(step.group()) && example.isEmpty()) {
        example = name;
      }
    }
    return steps.size() == masks
        ? Optional.of(
            "Names such as %s look like masks, but each was given signals of its own. If they are"
                    .formatted(example)
                + " masks, say so with --pattern, such as 'step{mask}/{signal}'.")
        : Optional.empty();
  }

  private static Optional<String> framesLast(List<StackHeader> stacks) {
    return stacks.stream()
        .filter(stack -> stack.shape().width() < NARROW)
        .filter(stack -> stack.shape().height() >= NARROW && stack.frames() >= NARROW)
        .findFirst()
        .map(
            stack ->
                "The frames of %s are only %s pixels wide. If its last axis counts the frames, give"
                        .formatted(stack.name(), stack.shape().width())
                    + " --layout frames-last.");
  }
}
