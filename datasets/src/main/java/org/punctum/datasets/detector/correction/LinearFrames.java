package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.ValueFilter;

/**
 * Reads frames as their file says that they are to be understood: invalid values become NaN, and
 * the rest go through its palette, gamma, offset and scaling factor.
 */
final class LinearFrames {
  /** An offset or a factor, which has a value for every pixel of every frame. */
  private interface Term {
    void read(long frame, Region strip, double[] into);
  }

  private final FrameStack stack;
  private final ValidValues.Overrides overrides;
  private final Optional<Term> offset;
  private final Optional<Term> factor;
  private final double[] terms;
  private @Nullable ValidValues valid;
  private @Nullable DoubleUnaryOperator toLinear;
  private @Nullable ValueFilter filter;
  private long filteredFrame;

  LinearFrames(DetectorFile file, FrameStack stack, Corrections corrections) {
    this.stack = stack;
    overrides = corrections.validity();
    DetectorMetadata metadata = stack.recording().metadata();
    offset = metadata.offset().map(field -> term(file, field, corrections.layout()));
    factor = metadata.scalingFactor().map(field -> term(file, field, corrections.layout()));
    terms = new double[offset.isPresent() || factor.isPresent() ? FrameStack.STRIP : 0];
  }

  void read(long frame, Region strip, Samples into) {
    stack.read(frame, strip, filterOf(frame), into);
    int count = (int) strip.pixels();
    if (offset.isPresent()) {
      offset.get().read(frame, strip, terms);
      for (int i = 0; i < count; i++) {
        into.set(i, into.get(i) + terms[i]);
      }
    }
    if (factor.isPresent()) {
      factor.get().read(frame, strip, terms);
      for (int i = 0; i < count; i++) {
        into.set(i, into.get(i) * terms[i]);
      }
    }
  }

  /** The filter is made late, so that reading a header touches no pixels. */
  private ValueFilter filterOf(long frame) {
    if (filter == null || frame != filteredFrame) {
      if (valid == null) {
        valid = new ValidValues(stack, overrides);
      }
      DetectorMetadata metadata = stack.recording().metadata();
      DoubleUnaryOperator rule =
          metadata
              .linearValue(frame)
              .or(() -> metadata.gamma().filter(curve -> !overrides.ignoreGamma()))
              .orElse(null);
      if (filter == null || !Objects.equals(rule, toLinear)) {
        filter = valid.filter(rule);
        toLinear = rule;
      }
      filteredFrame = frame;
    }
    return filter;
  }

  private Term term(DetectorFile file, Recording field, FrameLayout layout) {
    long count = Box.volume(field.array().shape());
    if (count > 1) {
      FrameStack maps = file.frames(field, layout);
      if (maps.frameShape().equals(stack.frameShape()) && stack.repeats(maps)) {
        return (frame, strip, into) -> maps.read(frame % maps.frameCount(), strip, into);
      }
    }
    long sharing = stack.framesPerValue(count).orElseThrow(() -> misfit(field));
    return (frame, strip, into) ->
        Arrays.fill(into, 0, (int) strip.pixels(), field.array().valueAt(frame / sharing));
  }

  private PunctumException misfit(Recording field) {
    return new PunctumException(
        "%s is %s, but %s there is %s. It needs one value, or one for each frame or pixel."
            .formatted(
                stack.name(),
                Box.show(stack.recording().array().shape()),
                field.dataset(),
                Box.show(field.array().shape())));
  }
}
