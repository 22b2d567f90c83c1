package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CorrectedFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.detector.correction.ImageKey;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/**
 * What the header of a detector file says about its frames.
 *
 * @param kept the shape of the region of interest
 * @param tables where the frames belong, if the axes do not say it
 * @param sequence the running numbers and image keys, if they matter
 * @param notes what the user should know of how the file is read
 * @param linkedFiles the other files that it refers to, as a master does to its data files
 */
record StackHeader(
    ArrayName name,
    Shape shape,
    Precision precision,
    Shape kept,
    FrameAxes axes,
    List<PlaneTable> tables,
    @Nullable FrameSequence sequence,
    long framesPerChunk,
    List<String> notes,
    List<String> linkedFiles)
    implements Serializable {
  long frames() {
    return axes.places();
  }

  /** Returns the axes of the sample's frames or, if there are several images, of the first. */
  FrameAxes declaredAxes() {
    if (sequence != null) {
      return sequence.place(axes, 1).table().axes();
    }
    return tables.isEmpty() ? axes : tables.get(0).axes();
  }

  boolean hasImageKeys() {
    return sequence != null
        && Arrays.stream(sequence.keys()).anyMatch(key -> key != ImageKey.SAMPLE);
  }

  String path() {
    return name.path();
  }

  /** The outcome of reading a header: the frames, or why they cannot be used. */
  record HeaderResult(
      ArrayName wanted,
      @Nullable StackHeader stack,
      String failure,
      boolean corrupt,
      List<String> linkedFiles)
      implements Serializable {
    static List<HeaderResult> ofAll(
        Engine engine, List<ArrayName> arrays, Corrections corrections) {
      if (arrays.isEmpty()) {
        return List.of();
      }
      SharedHadoop hadoop = engine.sharedHadoop();
      Map<ArrayName, HeaderResult> results = new HashMap<>();
      try (Progress unused = engine.progress("Reading headers")) {
        Splitter.of(engine)
            .spread(arrays, array -> Splitter.FILE_COST)
            .map(array -> of(hadoop.get(), array, corrections))
            .collect()
            .forEach(result -> results.put(result.wanted(), result));
      }
      return arrays.stream().map(results::get).toList();
    }

    private static HeaderResult of(Configuration conf, ArrayName wanted, Corrections corrections) {
      List<String> linked = new ArrayList<>();
      try (DetectorFile file = DetectorFile.open(conf, wanted.hadoopPath())) {
        file.linkedFiles().forEach(path -> linked.add(path.toString()));
        CorrectedFrames frames = new CorrectedFrames(file, wanted.dataset(), corrections);
        FrameStack stack = frames.stack();
        stack.requireIntensities();
        ArrayName name = new ArrayName(wanted.path(), stack.recording().dataset());
        StackHeader found =
            new StackHeader(
                name,
                stack.frameShape(),
                stack.type().precision(),
                frames.region().shape(),
                stack.axes(),
                corrections.layout() == FrameLayout.IMAGES
                    ? stack.recording().metadata().planeTables()
                    : List.of(),
                FrameSequence.of(stack).orElse(null),
                stack.framesPerChunk(),
                frames.notes(),
                List.copyOf(linked));
        return new HeaderResult(wanted, found, "", false, linked);
      } catch (PunctumException e) {
        return new HeaderResult(wanted, null, e.getMessage(), FileFault.isCorruption(e), linked);
      }
    }

    StackHeader require() {
      if (stack == null) {
        throw new PunctumException(failure);
      }
      return stack;
    }
  }
}
