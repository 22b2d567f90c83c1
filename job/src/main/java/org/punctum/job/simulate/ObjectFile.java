package org.punctum.job.simulate;

import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.text.PathNames;

/** The address of a user's objects: one or more images, complex or real. */
public record ObjectFile(Path path, @Nullable String dataset, Shape shape, long images)
    implements Serializable {

  /** Reads the file's header. */
  public static ObjectFile describe(Configuration conf, Path path, @Nullable String dataset) {
    try (FrameStack stack = FrameStack.open(conf, path, dataset)) {
      if (stack.frameCount() == 0) {
        throw new PunctumException(
            PathNames.show(path) + " holds no image. Give another --object.");
      }
      return new ObjectFile(path, dataset, stack.frameShape(), stack.frameCount());
    }
  }

  /** Reads the first image, which must fit an array. */
  public ComplexSamples first(Configuration conf) {
    try (FrameStack stack = open(conf)) {
      return stack.readComplex(0);
    }
  }

  FrameStack open(Configuration conf) {
    return FrameStack.open(conf, path, dataset);
  }
}
