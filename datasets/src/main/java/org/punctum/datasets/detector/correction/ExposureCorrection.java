package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.text.Plural;

/**
 * The divisor of each frame: the product of all the exposures and monitor values that were given.
 *
 * @param perMask one exposure for each mask, or none
 * @param fromHeader whether to use the exposure time that the detector recorded
 * @param datasets of the frames' own file, each with one value, or one for each frame
 */
public record ExposureCorrection(List<Double> perMask, boolean fromHeader, List<String> datasets)
    implements Serializable {
  /** Gives the divisor of a frame that was taken through a mask, counted from 1. */
  interface Divisor {
    double of(long frame, int mask);
  }

  Divisor in(DetectorFile file, FrameStack frames) {
    List<LongToDoubleFunction> factors = new ArrayList<>();
    for (String dataset : datasets) {
      StoredArray values = file.recording(dataset, Role.FRAMES).array();
      long count = Box.volume(values.shape());
      if (count != 1 && count != frames.frameCount()) {
        throw new PunctumException(
            "%s has %s, but %s there has %s. An exposure or monitor needs one for each frame."
                .formatted(
                    frames.name(),
                    Plural.of(frames.frameCount(), "frame"),
                    dataset,
                    Plural.of(count, "value")));
      }
      factors.add(frame -> values.valueAt(count == 1 ? 0 : frame));
    }
    if (fromHeader) {
      factors.add(frame -> recorded(frames, frame));
    }
    return (frame, mask) -> {
      double product = perMask.isEmpty() ? 1 : perMask.get(mask - 1);
      for (LongToDoubleFunction factor : factors) {
        double value = factor.applyAsDouble(frame);
        // A frame taken without light measures nothing.
        product *= value > 0 && Double.isFinite(value) ? value : Double.NaN;
      }
      return product;
    };
  }

  private static double recorded(FrameStack frames, long frame) {
    return frames
        .recording()
        .metadata()
        .exposure(frame)
        .orElseThrow(
            () ->
                new PunctumException(
                    "%s records no exposure time for frame %s. Give --exposure as numbers or a dataset."
                        .formatted(frames.name(), frame)));
  }
}
