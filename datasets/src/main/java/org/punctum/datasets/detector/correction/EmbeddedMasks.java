package org.punctum.datasets.detector.correction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.DetectorMetadata;

/** The pixel masks that a file holds: for all its frames, for each channel, or for each frame. */
public final class EmbeddedMasks {
  /** The frames of so many channels may take turns without their masks being read again. */
  private static final int KEPT = 8;

  private record Mask(FrameStack stack, DetectorMetadata.PixelMask declared) {
    /** Returns the mask's frame that applies to a frame of the data, or -1. */
    long frameFor(long frame) {
      return declared.appliesTo().test(frame) ? frame % stack.frameCount() : -1;
    }
  }

  private final List<Mask> masks = new ArrayList<>();
  private final Map<List<Long>, BadPixels> read = new HashMap<>();
  private final Region region;
  private BadPixels current;
  private long currentFrame = -1;

  public EmbeddedMasks(DetectorFile file, FrameStack frames, FrameLayout layout, Region region) {
    this.region = region;
    current = new BadPixels(region);
    for (DetectorMetadata.PixelMask own : frames.recording().metadata().pixelMasks()) {
      FrameStack mask = file.frames(own.recording(), layout);
      if (!mask.frameShape().equals(frames.frameShape()) || !frames.repeats(mask)) {
        throw new PunctumException(
            "The pixel mask %s is %s, but the frames in %s are %s. Ignore it with --pixel-mask none."
                .formatted(
                    mask.name(),
                    Box.show(own.recording().array().shape()),
                    frames.name(),
                    frames.frameShape()));
      }
      masks.add(new Mask(mask, own));
    }
  }

  /** Returns the bad pixels of a frame. */
  public BadPixels of(long frame) {
    if (frame != currentFrame && !masks.isEmpty()) {
      if (read.size() > KEPT) {
        read.clear();
      }
      current =
          read.computeIfAbsent(
              masks.stream().map(mask -> mask.frameFor(frame)).toList(), this::read);
      currentFrame = frame;
    }
    return current;
  }

  private BadPixels read(List<Long> frames) {
    BadPixels bad = new BadPixels(region);
    for (int i = 0; i < masks.size(); i++) {
      if (frames.get(i) >= 0) {
        bad.add(masks.get(i).stack(), frames.get(i), masks.get(i).declared().badBits());
      }
    }
    return bad;
  }
}
