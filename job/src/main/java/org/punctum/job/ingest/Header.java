package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CorrectedFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;

/** What the header of one input says: its frames, or why they cannot be used. */
record Header(
    ArrayName wanted,
    @Nullable Stack stack,
    String failure,
    boolean corrupt,
    List<String> linkedFiles)
    implements Serializable {
  /** Up to this many headers are read sooner than Spark would start. */
  private static final int MOST_ON_DRIVER = 200;

  static List<Header> ofAll(Engine engine, List<ArrayName> arrays, Corrections corrections) {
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

  private static Header of(Configuration conf, ArrayName wanted, Corrections corrections) {
    List<String> linked = new ArrayList<>();
    try (DetectorFile file = DetectorFile.open(conf, wanted.hadoopPath())) {
      file.linkedFiles().forEach(path -> linked.add(path.toString()));
      CorrectedFrames frames = new CorrectedFrames(file, wanted.dataset(), corrections);
      FrameStack stack = frames.stack();
      stack.requireIntensities();
      ArrayName name = new ArrayName(wanted.path(), stack.recording().dataset());
      Stack found =
          new Stack(
              name,
              stack.frameShape(),
              stack.type().precision(),
              frames.region().pixels(),
              stack.frameCount(),
              stack.framesPerChunk());
      return new Header(wanted, found, "", false, linked);
    } catch (PunctumException e) {
      return new Header(wanted, null, e.getMessage(), FileFault.isCorruption(e), linked);
    }
  }

  Stack require() {
    if (stack == null) {
      throw new PunctumException(failure);
    }
    return stack;
  }
}
