package org.punctum.job.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;
import org.punctum.datasets.text.TypedText;
import org.punctum.job.engine.Locations;
import org.punctum.job.ingest.Grouping.Assignment;
import org.punctum.job.ingest.Manifest.Entry;

/** Groups frames as a manifest lists them. Its paths start from an input or from its own folder. */
final class ByManifest extends Grouping {
  private final Path manifest;

  ByManifest(Path manifest) {
    this.manifest = manifest;
  }

  /** A row, and the path of its file if that exists. */
  private record Located(Entry entry, Optional<String> path) {}

  @Override
  Map<String, String> describe() {
    return Map.of("manifest", PathNames.show(manifest));
  }

  @Override
  OptionalInt declaredMasks(InputFiles input) {
    TypedText text = TypedText.read(input.engine.hadoop(), manifest);
    return MaskLabels.count(
        Manifest.parse(text.readings().get(0), text.source()).stream().map(Entry::mask));
  }

  @Override
  Assignment assign(InputFiles input) {
    Assignment assignment = new Assignment();
    List<Located> rows = read(input, assignment);
    IngestSettings settings = input.settings;
    MaskLabels labels =
        new MaskLabels(rows.stream().map(row -> row.entry().mask()), settings.masks());
    String source = PathNames.show(manifest);
    if (!labels.areComplete(source)) {
      List<String> files = rows.stream().flatMap(row -> row.path().stream()).toList();
      assignment.postpone(settings, files, labels.mismatch(source), "Check --masks.");
      return assignment;
    }
    MaskCoverage coverage = new MaskCoverage(settings.masks());
    Set<String> changedSignals =
        rows.stream()
            .filter(row -> row.path().filter(path -> !input.earlier.contains(path)).isPresent())
            .map(row -> TypedText.withPlainSpaces(row.entry().signal()))
            .collect(Collectors.toSet());
    Map<ArrayName, List<Entry>> fresh = new LinkedHashMap<>();
    for (Located row : rows) {
      Entry entry = row.entry();
      coverage.add(
          entry.signal(), labels.number(entry.mask()), source + ", line " + entry.row().line());
      String dataset = entry.dataset().isEmpty() ? settings.dataset() : entry.dataset();
      row.path()
          .filter(
              path ->
                  !input.earlier.contains(path)
                      || (changedSignals.contains(entry.signal()) && input.rereads(path)))
          .ifPresent(
              path ->
                  fresh
                      .computeIfAbsent(new ArrayName(path, dataset), key -> new ArrayList<>())
                      .add(entry));
    }
    coverage.gaps().ifPresent(assignment.notes::add);
    postponeMissing(rows, settings, assignment);
    Map<String, StackHeader> firsts = new HashMap<>();
    Map<ArrayName, StackHeader> stacks = input.accept(input.headers(List.copyOf(fresh.keySet())));
    stacks.forEach(
        (wanted, stack) -> {
          List<Entry> entries = fresh.getOrDefault(wanted, List.of());
          entries.forEach(
              entry ->
                  Assignment.requireSameShape(
                      firsts.computeIfAbsent(entry.signal(), key -> stack), stack));
          assignment.stacks.add(
              new MappedStack(
                  stack,
                  new FrameMapping.Listed(
                      entries.stream().map(entry -> frame(entry, stack, labels)).toList())));
        });
    if (!stacks.isEmpty()) {
      assignment.report.grouped("as " + source + " lists them");
    }
    noteUnlisted(input, rows, assignment.report);
    assignment.digest = digest(rows, labels, path -> !input.retried.contains(path));
    assignment.earlierDigest = digest(rows, labels, input.earlier::contains);
    return assignment;
  }

  private void noteUnlisted(InputFiles input, List<Located> rows, GroupingReport report) {
    Set<String> listed =
        rows.stream().flatMap(row -> row.path().stream()).collect(Collectors.toSet());
    listed.add(manifest.toString());
    for (Path given : input.settings.inputs()) {
      DetectorInputs.visible(input.engine.hadoop(), given, report::leftOut).stream()
          .map(TableFile::path)
          .filter(path -> !listed.contains(path) && !input.seen().containsKey(path))
          .forEach(path -> report.leftOut("that the manifest does not list", path));
    }
  }

  /** Of the code pages that a manifest may be in, the right one names files that exist. */
  private List<Located> read(InputFiles input, Assignment assignment) {
    TypedText text = TypedText.read(input.engine.hadoop(), manifest);
    List<Path> folders =
        Stream.concat(
                input.settings.inputs().stream()
                    .map(
                        given ->
                            input.find(given.toString()).isPresent() ? given.getParent() : given),
                Stream.of(manifest.getParent()))
            .distinct()
            .toList();
    List<List<Located>> readings = new ArrayList<>();
    for (String reading : text.readings()) {
      Map<String, Optional<String>> found = new HashMap<>();
      readings.add(
          Manifest.parse(reading, text.source()).stream()
              .map(
                  entry ->
                      new Located(
                          entry,
                          found.computeIfAbsent(
                              entry.file(), name -> locate(name, folders, input))))
              .toList());
    }
    readings.sort(Comparator.comparingLong(ByManifest::missing));
    List<Located> best = readings.get(0);
    if (readings.stream()
        .anyMatch(
            other -> missing(other) == missing(best) && !signals(other).equals(signals(best)))) {
      assignment.notes.add(
          text.source()
              + " is in an old code page, so accents in signal names may be wrong. Save it as CSV UTF-8.");
    }
    return best;
  }

  private static Optional<String> locate(String name, List<Path> folders, InputFiles input) {
    String plain = name.replace('\\', '/');
    for (Path folder : folders) {
      for (String spelling :
          new LinkedHashSet<>(
              List.of(
                  plain,
                  Normalizer.normalize(plain, Normalizer.Form.NFC),
                  Normalizer.normalize(plain, Normalizer.Form.NFD)))) {
        String path =
            spelling.contains("://")
                ? Locations.parse(spelling, input.engine.hadoop()).toString()
                : PathNames.resolve(folder, spelling).toString();
        if (input.find(path).isPresent() || input.earlier.contains(path)) {
          return Optional.of(path);
        }
      }
    }
    return Optional.empty();
  }

  private static void postponeMissing(
      List<Located> rows, IngestSettings settings, Assignment assignment) {
    for (Located row : rows) {
      if (row.path().isEmpty()) {
        String problem =
            row.entry()
                .row()
                .fault("the file " + row.entry().file() + " does not exist")
                .getMessage();
        assignment.postpone(
            settings,
            List.of(),
            problem,
            "Paths start from the manifest's folder, or from --input.");
        return;
      }
    }
  }

  private static FrameMapping.Frame frame(Entry entry, StackHeader stack, MaskLabels labels) {
    if (entry.frame() >= stack.frames() || (entry.frame() < 0 && stack.frames() > 1)) {
      throw entry
          .row()
          .fault(
              "%s has %s, so the column frame must hold a number from 0 to %s"
                  .formatted(entry.file(), Plural.of(stack.frames(), "frame"), stack.frames() - 1));
    }
    return new FrameMapping.Frame(
        entry.signal(), labels.number(entry.mask()), Math.max(0, entry.frame()), entry.exposure());
  }

  /** Sums the rows' checksums, so that sorting the manifest changes nothing. */
  private static String digest(List<Located> rows, MaskLabels labels, Predicate<String> counted) {
    long sum = 0;
    for (Located row : rows) {
      if (row.path().filter(counted).isPresent()) {
        Entry entry = row.entry();
        CRC32 checksum = new CRC32();
        checksum.update(
            List.of(
                    row.path().get(),
                    entry.dataset(),
                    entry.frame(),
                    entry.signal(),
                    labels.number(entry.mask()),
                    entry.exposure())
                .toString()
                .getBytes(UTF_8));
        // Squaring keeps two rows that swap a cell from cancelling.
        sum += checksum.getValue() * checksum.getValue();
      }
    }
    return sum == 0 ? "" : Long.toHexString(sum);
  }

  private static long missing(List<Located> rows) {
    return rows.stream().filter(row -> row.path().isEmpty()).count();
  }

  private static List<String> signals(List<Located> rows) {
    return rows.stream().map(row -> row.entry().signal()).map(TypedText::withPlainSpaces).toList();
  }
}
