package org.punctum.job.ingest;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;
import org.punctum.job.ingest.Grouping.Assignment;
import org.punctum.job.ingest.NamePattern.Match;

/** Groups files by their paths. A file of several frames holds one mask of as many signals. */
final class ByPattern extends Grouping {
  private final NamePattern pattern;
  private final Slice frames;

  ByPattern(NamePattern pattern, Slice frames) {
    this.pattern = pattern;
    this.frames = frames;
  }

  @Override
  Map<String, String> describe() {
    return describe("pattern", pattern, frames);
  }

  @Override
  Assignment assign(InputFiles input) {
    Assignment assignment = new Assignment();
    List<String> paths = matching(input, assignment);
    List<StackHeader> stacks = input.newStacks(paths);
    Set<String> calibration =
        input.calibration.arrays().stream().map(ArrayName::path).collect(Collectors.toSet());
    Map<String, Match> matches = new LinkedHashMap<>();
    Stream.concat(
            input.earlier.stream().filter(path -> !calibration.contains(path)),
            Stream.concat(stacks.stream().map(StackHeader::path), input.corrupt.keySet().stream()))
        .forEach(path -> pattern.match(path).ifPresent(match -> matches.put(path, match)));
    MaskLabels labels =
        new MaskLabels(matches.values().stream().map(Match::mask), input.settings.masks());
    String source = "--pattern " + pattern;
    if (!labels.areComplete(source)) {
      assignment.postpone(
          input.settings, paths, labels.mismatch(source), "Check the pattern and --masks.");
      return assignment;
    }
    ShortNames names =
        ShortNames.ofSignals(
            input, matches.keySet(), path -> pattern.match(path).map(Match::signal));
    MaskCoverage coverage = new MaskCoverage(input.settings.masks());
    matches.forEach(
        (path, match) ->
            coverage.add(
                names.of(match.signal()),
                labels.number(match.mask()),
                PathNames.show(new Path(path))));
    coverage.gaps().ifPresent(assignment.notes::add);
    Map<String, StackHeader> firsts = new HashMap<>();
    for (StackHeader stack :
        Stream.concat(stacks.stream(), earlierMasks(input, stacks, matches).stream()).toList()) {
      Match match = Objects.requireNonNull(matches.get(stack.path()));
      String name = names.of(match.signal());
      StackHeader first = firsts.computeIfAbsent(name, key -> stack);
      Assignment.requireSameShape(first, stack);
      assignment.stacks.add(mapped(stack, name, labels.number(match.mask())));
    }
    return assignment;
  }

  /** Returns the earlier runs' files of the signals that have new ones, where those are needed. */
  private static Collection<StackHeader> earlierMasks(
      InputFiles input, List<StackHeader> fresh, Map<String, Match> matches) {
    Set<String> signals =
        fresh.stream()
            .map(stack -> Objects.requireNonNull(matches.get(stack.path())).signal())
            .collect(Collectors.toSet());
    List<ArrayName> arrays =
        matches.entrySet().stream()
            .filter(match -> signals.contains(match.getValue().signal()))
            .map(Map.Entry::getKey)
            .filter(path -> input.earlier.contains(path) && input.rereads(path))
            .map(path -> new ArrayName(path, input.settings.dataset()))
            .toList();
    return arrays.isEmpty() ? List.of() : input.accept(input.headers(arrays)).values();
  }

  private MappedStack mapped(StackHeader stack, String name, int mask) {
    long count = selected(frames, stack.frames(), stack.name().toString());
    return stack.frames() == 1
        ? MappedStack.single(stack, name, mask)
        : new MappedStack(stack, new FrameMapping.OneMask(name, mask, count, frames));
  }

  private List<String> matching(InputFiles input, Assignment assignment) {
    Map<Boolean, List<String>> byMatch =
        input.list(input.settings.inputs()).stream()
            .collect(Collectors.partitioningBy(path -> pattern.match(path).isPresent()));
    List<String> matching = byMatch.getOrDefault(true, List.of());
    Set<String> calibration =
        input.calibration.arrays().stream().map(ArrayName::path).collect(Collectors.toSet());
    List<String> others =
        byMatch.getOrDefault(false, List.of()).stream()
            .filter(path -> !calibration.contains(path))
            .toList();
    if (!others.isEmpty()) {
      String example = PathNames.show(new Path(others.get(0)));
      if (matching.isEmpty()) {
        throw new PunctumException(
            "--pattern %s fits none of the files, such as %s.".formatted(pattern, example));
      }
      assignment.notes.add(
          "Left out %s that --pattern does not fit, such as %s."
              .formatted(Plural.of(others.size(), "file"), example));
      assignment.waiting.addAll(others);
    }
    return matching;
  }
}
