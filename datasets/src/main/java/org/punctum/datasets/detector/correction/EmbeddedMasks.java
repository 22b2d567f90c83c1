package org.punctum.datasets.detector.correction;

import java.util.ArrayList;
import java.util.List;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.DetectorMetadata;

/** The pixel masks that a file holds for its frames: one for them all, or one for each. */
public final class EmbeddedMasks {
  private record Mask(FrameStack stack, long badBits) {}

  private final List<Mask> masks = new ArrayList<>();
  private final Region region;
  private final boolean perFrame;
  private BadPixels current;
  private long currentFrame = -1;

  public EmbeddedMasks(DetectorFile file, FrameStack frames, FrameLayout layout, Region region) {
    this.region = region;
    current = new BadPixels(region);
    for (DetectorMetadata.PixelMask own : frames.recording().metadata().pixelMasks()) {
      FrameStack mask = file.frames(own.recording(), layout);
      if (!mask.frameShape().equals(frames.frameShape())
          || (mask.frameCount() != 1 && mask.frameCount() != frames.frameCount())) {
        throw new PunctumException(
            "The pixel mask %s is %s, but the frames in %s are %s. Ignore it with --pixel-mask none."
                .formatted(
                    mask.name(),
                    Box.show(own.recording().array().shape()),
                    frames.name(),
                    frames.frameShape()));
      }
      masks.add(new Mask(mask, own.badBits()));
    }
    perFrame = masks.stream().anyMatch(mask -> mask.stack().frameCount() > 1);
  }

  /** Returns the bad pixels of a frame. */
  public BadPixels of(long frame) {
    long wanted = perFrame ? frame : 0;
    if (wanted != currentFrame) {
      current = new BadPixels(region);
      for (Mask mask : masks) {
        current.add(mask.stack(), Math.min(wanted, mask.stack().frameCount() - 1), mask.badBits());
      }
      currentFrame = wanted;
    }
    return current;
  }
}
