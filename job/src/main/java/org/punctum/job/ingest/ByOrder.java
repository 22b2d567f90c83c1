package org.punctum.job.ingest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.Slice;

/** Groups frames by the axes that their files declare, and else by their order. */
final class ByOrder extends Grouping {
  private final MaskAxis maskAxis;
  private final Slice frames;

  ByOrder(MaskAxis maskAxis, Slice frames) {
    this.maskAxis = maskAxis;
    this.frames = frames;
  }

  @Override
  Map<String, String> describe() {
    Map<String, String> settings = new HashMap<>(describe("order", maskAxis.order(), frames));
    if (maskAxis.name() != null) {
      settings.put(MaskAxis.OPTION, maskAxis.name());
    }
    return settings;
  }

  /** The first file speaks for all. Any whose axis has another length is refused later. */
  @Override
  OptionalInt declaredMasks(InputFiles input) {
    List<String> paths = input.list(input.settings.inputs());
    if (!frames.equals(Slice.ALL)) {
      return OptionalInt.empty();
    }
    Optional<StackHeader> first =
        paths.stream()
            .filter(path -> !input.isCalibration(path))
            .limit(2)
            .flatMap(
                path ->
                    input.headers(List.of(new ArrayName(path, input.settings.dataset()))).stream())
            .map(StackHeader.HeaderResult::stack)
            .filter(Objects::nonNull)
            .findFirst();
    return first
        .map(stack -> maskAxis.length(stack.declaredAxes(), stack.name().toString()))
        .orElse(OptionalInt.empty());
  }

  @Override
  Assignment assign(InputFiles input) {
    Assignment assignment = new Assignment();
    List<String> paths = input.listFrames(assignment.report);
    ShortNames names = ShortNames.ofFiles(input, paths);
    StackGrouping stacks = new StackGrouping(maskAxis, frames, input.settings, names, assignment);
    SeriesGrouping series = new SeriesGrouping(maskAxis, frames, input, names, assignment);
    List<StackHeader> fresh = input.newStacks(paths);
    assignment.notes.addAll(GroupingDoubts.of(fresh, input.settings.masks()));
    for (StackHeader stack : fresh) {
      if (stacks.takes(stack)) {
        stacks.add(stack);
      } else {
        series.add(stack);
      }
    }
    stacks.finish();
    series.finish();
    return assignment;
  }
}
