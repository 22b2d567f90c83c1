package org.punctum.job.inspect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.EmbeddedMasks;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.Shared;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;
import org.punctum.job.ingest.IngestSettings;
import org.punctum.job.inspect.FrameStatistics.Part;

/** Describes one detector file, or several together. */
final class DetectorInspection {
  /** The frames of one array, and the work of reading them. */
  private record Stack(ArrayName name, Splitter.Extent frames) {}

  private final Engine engine;
  private final @Nullable String dataset;
  private final Findings findings;
  private final List<Stack> stacks = new ArrayList<>();

  DetectorInspection(Engine engine, @Nullable String dataset, Findings findings) {
    this.engine = engine;
    this.dataset = dataset;
    this.findings = findings;
  }

  /** Several arrays to choose from are a finding. Frames that cannot be read are a failure. */
  void describe(Path path) {
    try (DetectorFile file = DetectorFile.open(engine.hadoop(), path)) {
      findings.put("format", file.format());
      List<Listing> contents = file.contents();
      Optional<Recording> chosen = Optional.empty();
      try {
        chosen =
            dataset != null ? Optional.of(file.recording(dataset, Role.FRAMES)) : file.onlyFrames();
        chosen.ifPresentOrElse(
            recording -> describeFrames(path, file, recording),
            () -> findings.warn("No one dataset stands out as the frames. Choose with --dataset."));
      } catch (PunctumException e) {
        findings.fail(e);
      }
      if (chosen.isEmpty() || contents.size() > 1) {
        describeContents(contents);
      }
    }
  }

  void describeAll(List<TableFile> files) {
    Map<List<String>, Long> kinds = new LinkedHashMap<>();
    Map<String, String> problems = new LinkedHashMap<>();
    Set<String> linked = new HashSet<>();

    for (TableFile listed : files) {
      try (DetectorFile file = DetectorFile.open(engine.hadoop(), listed.hadoopPath())) {
        file.linkedFiles().forEach(path -> linked.add(path.toString()));
        if (!linked.contains(listed.path())) {
          Recording recording = file.recording(dataset, Role.FRAMES);
          addStack(listed.hadoopPath(), file, recording);
          StoredArray array = recording.array();
          kinds.merge(
              List.of(file.format(), Box.show(array.shape()), array.type().dtype()), 1L, Long::sum);
        }
      } catch (PunctumException e) {
        problems.put(listed.path(), e.getMessage());
      }
    }
    problems.keySet().removeAll(linked);
    findings.put("files", files.size());
    findings.put(
        "arrays",
        kinds.entrySet().stream()
            .map(
                kind ->
                    Findings.row(
                        "count",
                        kind.getValue(),
                        "format",
                        kind.getKey().get(0),
                        "shape",
                        kind.getKey().get(1),
                        "dtype",
                        kind.getKey().get(2)))
            .toList());
    stacks.removeIf(stack -> linked.contains(stack.name().path()));
    describeValues();
    problems.values().stream().limit(10).forEach(findings::warn);
    findings.warn(problems.size(), "file", "No frames could be read from %s.");
  }

  private void describeFrames(Path path, DetectorFile file, Recording recording) {
    FrameStack frames = file.frames(recording, FrameLayout.IMAGES);
    if (!recording.dataset().isEmpty()) {
      findings.put("dataset", recording.dataset());
    }
    findings.put("shape", recording.array().shape());
    findings.put("dtype", frames.type().dtype());
    findings.put("compression", recording.encoding());
    findings.put("frames", frames.frameCount());
    findings.put(
        "frame_shape", new long[] {frames.frameShape().height(), frames.frameShape().width()});
    List<PlaneTable> images = recording.metadata().planeTables();
    FrameAxes axes = images.isEmpty() ? frames.axes() : images.get(0).axes();
    if (Arrays.stream(axes.varying()).anyMatch(axis -> !axes.axes().get(axis).name().isEmpty())) {
      findings.put("axes", axes.toString());
    }
    if (images.size() > 1) {
      findings.put("images", images.size());
    }
    addStack(path, file, recording);
    describeValues();
    recording.metadata().saturation().ifPresent(limit -> findings.put("saturation", limit));
    try {
      EmbeddedMasks masks =
          new EmbeddedMasks(file, frames, FrameLayout.IMAGES, Region.of(frames.frameShape()));
      if (!recording.metadata().pixelMasks().isEmpty()) {
        findings.put("masked_pixels", masks.of(0).count());
        findings.warn(
            masks.of(0).count(),
            "pixel",
            "The file's own mask makes a further %s of each frame lost.");
      }
    } catch (PunctumException e) {
      findings.warn(e.getMessage());
    }
    if (frames.isComplex()) {
      findings.warn("These are complex fields, not intensities.");
    } else if (frames.frameCount() > 1 && frames.frameCount() % IngestSettings.USUAL_MASKS != 0) {
      findings.warn(
          frames.frameCount(), "frame", "Four masks do not divide %s; see --masks and --frames.");
    }
    if (recording.encoding().equals("jpeg")) {
      findings.warn("JPEG is lossy, and a camera's values are seldom linear in the intensity.");
    }
  }

  private void describeContents(List<Listing> contents) {
    List<Map<String, Object>> arrays = new ArrayList<>();
    Set<String> problems = new LinkedHashSet<>();
    for (Listing listing : contents) {
      if (listing.problem() != null) {
        problems.add(listing.problem());
      } else if (Arrays.stream(listing.shape()).anyMatch(side -> side > 1)) {
        arrays.add(
            Findings.row(
                "dataset", listing.dataset(), "shape", listing.shape(), "dtype", listing.dtype()));
      }
    }
    arrays.sort(
        Comparator.comparing(row -> row.get("shape") instanceof long[] shape && shape.length < 2));
    findings.put("datasets", arrays);
    problems.stream().limit(10).forEach(findings::warn);
  }

  private void addStack(Path path, DetectorFile file, Recording recording) {
    recording.array().requireSources();
    FrameStack stored = FrameStatistics.storedView(file, recording);
    long cost =
        Splitter.FILE_COST
            + stored.frameCount() * (stored.frameShape().pixels() + Splitter.ROW_COST);
    stacks.add(
        new Stack(
            new ArrayName(path.toString(), recording.dataset()),
            new Splitter.Extent(stored.frameCount(), cost, stored.framesPerChunk())));
  }

  private void describeValues() {
    SharedHadoop hadoop = engine.sharedHadoop();
    Shared<ArrayName[]> names =
        engine.share(stacks.stream().map(Stack::name).toArray(ArrayName[]::new));
    try (Progress unused = engine.progress("Inspecting")) {
      Splitter.of(engine)
          .spreadRows(stacks.stream().map(Stack::frames).toList())
          .aggregate(
              spans -> {
                FrameStatistics total = new FrameStatistics();
                spans.forEachRemaining(
                    span ->
                        total.merge(
                            FrameStatistics.of(
                                hadoop.get(),
                                new Part(names.get()[span.group()], span.first(), span.end()))));
                return total;
              },
              FrameStatistics::merge)
          .describe(findings);
    }
  }
}
