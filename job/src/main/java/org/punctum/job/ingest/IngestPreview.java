package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.punctum.job.ingest.FrameMapping.Shot;
import org.punctum.job.ingest.IngestSummary.FrameCounts;

/** Says what a plan would ingest, and spells out one signal so that the grouping can be checked. */
final class IngestPreview {
  private record Source(StackHeader stack, Shot shot) {
    @Override
    public String toString() {
      String frame = stack.frames() > 1 ? ", frame " + shot.frame() : "";
      return "  mask " + shot.mask() + ": " + stack.name() + frame;
    }
  }

  private IngestPreview() {}

  static String of(IngestPlan plan) {
    List<MappedStack> pieces = plan.assignment().pieces;
    List<String> lines = new ArrayList<>(plan.assignment().notes);
    if (pieces.isEmpty()) {
      lines.add("Nothing new to ingest.");
    } else {
      double megabytes = pieces.stream().mapToDouble(IngestPreview::bytes).sum() / 1e6;
      lines.add(
          String.format(
              Locale.ROOT, "Would ingest %s, as %,.1f MB.", FrameCounts.of(pieces), megabytes));
      lines.addAll(firstSignal(pieces, plan.inventory().settings.masks()));
    }
    plan.skipped().forEach(file -> lines.add("Would skip: " + file.reason()));
    return String.join(System.lineSeparator(), lines);
  }

  private static List<String> firstSignal(List<MappedStack> pieces, int masks) {
    MappedStack first = pieces.get(0);
    String id = first.shots().get(first.from()).signalId();
    List<String> lines = new ArrayList<>();
    lines.add("The first signal, " + id + ", has frames of " + first.stack().shape() + ":");
    pieces.stream()
        .flatMap(
            piece ->
                LongStream.range(piece.from(), piece.to())
                    .mapToObj(index -> new Source(piece.stack(), piece.shots().get(index))))
        .filter(source -> source.shot().signalId().equals(id))
        .limit(masks)
        .sorted(Comparator.comparingInt(source -> source.shot().mask()))
        .forEachOrdered(source -> lines.add(source.toString()));
    return lines;
  }

  private static double bytes(MappedStack piece) {
    return (double) piece.values() * piece.stack().precision().bytes();
  }
}
