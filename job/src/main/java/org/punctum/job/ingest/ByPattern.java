package org.punctum.job.ingest;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.text.PathNames;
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
  OptionalInt declaredMasks(InputFiles input) {
    return MaskLabels.count(
        input.list(input.settings.inputs()).stream()
            .filter(path -> !input.isCalibration(path))
            .flatMap(path -> pattern.match(path).stream())
            .map(Match::mask));
  }

  @Override
  Assignment assign(InputFiles input) {
    Assignment assignment = new Assignment();
    List<String> paths = matching(input, assignment);
    List<StackHeader> stacks = input.newStacks(paths);
    Map<String, Match> matches = new LinkedHashMap<>();
    Stream.concat(
            input.earlier.stream().filter(path -> !input.isCalibration(path)),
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
      requireSameAxes(first, stack);
      assignment.stacks.add(mapped(stack, name, labels.number(match.mask()), assignment.report));
      assignment.report.grouped("by the names that " + source + " fits");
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

  /** Frames are paired by their numbers, so those must mean the same in every mask's file. */
  private static void requireSameAxes(StackHeader first, StackHeader other) {
    FrameAxes these = first.axes().squeezed();
    FrameAxes those = other.axes().squeezed();
    boolean same =
        these.axes().equals(those.axes())
            && IntStream.range(1, these.rank()).allMatch(i -> these.sizes()[i] == those.sizes()[i]);
    if (Math.max(these.rank(), those.rank()) > 1 && !same) {
      throw new PunctumException(
          "%s has the axes %s and %s has %s, but they would be masks of the same signals. Pair their frames with --manifest."
              .formatted(first.name(), first.axes(), other.name(), other.axes()));
    }
  }

  private MappedStack mapped(StackHeader stack, String name, int mask, GroupingReport report) {
    long count = selected(frames, stack.frames(), stack.name().toString());
    FrameSequence sequence = stack.sequence();
    if (sequence == null || stack.frames() == 1) {
      return stack.frames() == 1
          ? MappedStack.single(stack, name, mask)
          : new MappedStack(stack, new FrameMapping.OneMask(name, mask, count, frames));
    }
    FrameSequence.Placement placement = sequence.place(stack.axes(), 1);
    PlaneTable table = placement.table();
    if (!placement.dropped().isEmpty()) {
      report.dropped(stack.name() + " has dropped frames: " + placement.dropped());
    }
    // --frames counts the frames as they are stored, and would count dropped ones if they were.
    long[] rank = new long[table.frames().length];
    Arrays.setAll(
        rank,
        i ->
            frames.equals(Slice.ALL)
                ? table.places()[i]
                : frames.rankOf(table.frames()[i] + table.places()[i] - i));
    List<FrameMapping.Frame> rows =
        IntStream.range(0, rank.length)
            .filter(i -> rank[i] >= 0)
            .mapToObj(i -> new FrameMapping.Frame(name + "/" + rank[i], mask, table.frames()[i], 1))
            .toList();
    if (rows.isEmpty()) {
      throw new PunctumException(
          stack.name() + " has no frames of the sample to use. Leave it out.");
    }
    return new MappedStack(stack, new FrameMapping.Listed(rows));
  }

  private List<String> matching(InputFiles input, Assignment assignment) {
    Map<Boolean, List<String>> byMatch =
        input.listFrames(assignment.report).stream()
            .collect(Collectors.partitioningBy(path -> pattern.match(path).isPresent()));
    List<String> matching = byMatch.getOrDefault(true, List.of());
    List<String> others =
        byMatch.getOrDefault(false, List.of()).stream()
            .filter(path -> !input.isCalibration(path))
            .toList();
    if (!others.isEmpty()) {
      String example = PathNames.show(new Path(others.get(0)));
      if (matching.isEmpty()) {
        throw new PunctumException(
            "--pattern %s fits none of the files, such as %s.".formatted(pattern, example));
      }
      others.forEach(path -> assignment.report.leftOut("that --pattern does not fit", path));
      assignment.waiting.addAll(others);
    }
    return matching;
  }
}
