package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.punctum.datasets.text.Printable;
import org.punctum.job.ingest.FrameMapping.Frame;
import org.punctum.job.ingest.IngestSummary.FrameCounts;

/**
 * The text of a dry run. It lists the frames of one signal, so that the user can check the
 * grouping.
 */
final class IngestPreview {
  private record Source(StackHeader stack, Frame frame) {
    @Override
    public String toString() {
      String number = stack.frames() > 1 ? ", frame " + frame.number() : "";
      return "  mask " + frame.mask() + ": " + stack.name() + number;
    }
  }

  private IngestPreview() {}

  static String of(IngestPlan plan) {
    List<MappedStack> stacks = plan.stacks();
    List<String> lines = new ArrayList<>(plan.notes());
    if (stacks.isEmpty()) {
      lines.add("Nothing new to ingest.");
    } else {
      double megabytes = stacks.stream().mapToDouble(IngestPreview::bytes).sum() / 1e6;
      lines.add(
          String.format(
              Locale.ROOT, "Would ingest %s, as %,.1f MB.", FrameCounts.of(stacks), megabytes));
      lines.addAll(firstSignal(stacks, plan.input().settings.masks()));
    }
    plan.skipped().forEach(file -> lines.add("Would skip: " + file.reason()));
    return String.join(System.lineSeparator(), lines);
  }

  private static List<String> firstSignal(List<MappedStack> stacks, int masks) {
    MappedStack first = stacks.get(0);
    String id = first.mapping().get(0).signalId();
    List<String> lines = new ArrayList<>();
    lines.add(
        "The first signal, "
            + Printable.line(id)
            + ", has frames of "
            + first.stack().shape()
            + ":");
    stacks.stream()
        .flatMap(
            mapped ->
                LongStream.range(0, mapped.frames())
                    .mapToObj(index -> new Source(mapped.stack(), mapped.mapping().get(index))))
        .filter(source -> source.frame().signalId().equals(id))
        .limit(masks)
        .sorted(Comparator.comparingInt(source -> source.frame().mask()))
        .forEachOrdered(source -> lines.add(source.toString()));
    return lines;
  }

  private static double bytes(MappedStack mapped) {
    return (double) mapped.values() * mapped.stack().precision().bytes();
  }
}
