package org.punctum.datasets.detector.correction;

import java.util.BitSet;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.Window;

/** The pixels of a region that masks rule out, by their row-major place in it. */
public final class BadPixels {
  private final Region region;
  private final BitSet bad = new BitSet();

  public BadPixels(Region region) {
    this.region = region;
  }

  /** Adds the pixels that have one of the bad bits, or no whole number, in one frame of a mask. */
  public void add(FrameStack mask, long frame, long badBits) {
    if (region.pixels() > Integer.MAX_VALUE) {
      throw new PunctumException(mask.name() + " is past the limit of 2^31 pixels for a mask.");
    }
    double[] values = new double[FrameStack.STRIP];
    for (Region strip : region.cut(FrameStack.STRIP)) {
      mask.read(frame, strip, Window.Content.STORED, values);
      int offset = (int) region.offsetOf(strip);
      int count = (int) strip.pixels();
      for (int i = 0; i < count; i++) {
        if (values[i] != 0
            && (((long) values[i] & badBits) != 0 || values[i] != Math.rint(values[i]))) {
          bad.set(offset + i);
        }
      }
    }
  }

  public int count() {
    return bad.cardinality();
  }

  /** Sets to NaN the bad pixels among the values of a strip. */
  public void markLost(Region strip, Samples values) {
    if (!bad.isEmpty()) {
      int offset = (int) region.offsetOf(strip);
      // Searching the whole set would run on past the strip to the next bad pixel, however far.
      BitSet inStrip = bad.get(offset, offset + (int) strip.pixels());
      for (int i = inStrip.nextSetBit(0); i >= 0; i = inStrip.nextSetBit(i + 1)) {
        values.set(i, Double.NaN);
      }
    }
  }
}
