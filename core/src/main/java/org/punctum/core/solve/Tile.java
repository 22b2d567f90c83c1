package org.punctum.core.solve;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.calibrate.FrameMoments;
import org.punctum.core.fringe.PixelSample;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.statistics.BlockStatistics;

/**
 * Consecutive blocks of one signal, as the same part of each frame. A NaN or infinite value is
 * lost.
 */
public record Tile(long firstBlock, List<Samples> frames) implements Serializable {
  public Tile {
    frames = List.copyOf(frames);
    Samples first = frames.get(0);
    for (Samples frame : frames) {
      if (frame.length() != first.length() || frame.precision() != first.precision()) {
        throw new IllegalArgumentException("a tile's frames differ in length or precision");
      }
    }
  }

  public int blocks() {
    return frames.get(0).length();
  }

  public Precision precision() {
    return frames.get(0).precision();
  }

  /**
   * What one tile adds to the estimate of its signal's anchor. Its size has a limit, whatever the
   * tile's.
   *
   * @param moments present if the phase steps are unknown
   * @param pixels present if the frames are images of fringes
   * @param chain present for Φ
   */
  public record TileStatistics(
      long firstBlock,
      BlockStatistics blocks,
      @Nullable FrameMoments moments,
      @Nullable PixelSample pixels,
      @Nullable ChainSums chain)
      implements Serializable {}
}
