package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CorrectedFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;

/**
 * The frames of one input.
 *
 * @param keptPixels of each frame, within the region of interest
 */
record StackHeader(
    ArrayName name,
    Shape shape,
    Precision precision,
    long keptPixels,
    long frames,
    long framesPerChunk)
    implements Serializable {
  /** Stands for an image that cannot be read, so that the images after it keep their masks. */
  static StackHeader placeholder(String path) {
    return new StackHeader(new ArrayName(path, null), Shape.line(1), Precision.FLOAT, 0, 1, 1);
  }

  boolean isPlaceholder() {
    return keptPixels == 0;
  }

  String path() {
    return name.path();
  }

  /** What the header of one input says: its frames, or why they cannot be used. */
  record HeaderResult(
      ArrayName wanted,
      @Nullable StackHeader stack,
      String failure,
      boolean corrupt,
      List<String> linkedFiles)
      implements Serializable {
    /** Up to this many headers are read sooner than Spark would start. */
    private static final int MOST_ON_DRIVER = 200;

    static List<HeaderResult> ofAll(
        Engine engine, List<ArrayName> arrays, Corrections corrections) {
      if (arrays.size() <= MOST_ON_DRIVER) {
        return arrays.stream().map(array -> of(engine.hadoop(), array, corrections)).toList();
      }
      SharedHadoop hadoop = engine.sharedHadoop();
      int tasks = Math.min(arrays.size() / 16, 4 * engine.parallelism());
      try (Progress unused = engine.progress("Reading headers")) {
        return engine
            .context()
            .parallelize(arrays, tasks)
            .map(array -> of(hadoop.get(), array, corrections))
            .collect();
      }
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
                frames.region().pixels(),
                stack.frameCount(),
                stack.framesPerChunk());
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
