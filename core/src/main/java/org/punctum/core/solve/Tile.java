package org.punctum.core.solve;

import java.io.Serializable;
import java.util.List;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/** Consecutive blocks in solving order, as each mask recorded them. NaN or infinite is lost. */
public record Tile(long firstBlock, List<Samples> masks) implements Serializable {
  public Tile {
    masks = List.copyOf(masks);
    Samples first = masks.get(0);
    for (Samples mask : masks) {
      if (mask.length() != first.length() || mask.precision() != first.precision()) {
        throw new IllegalArgumentException("a tile's masks differ in length or precision");
      }
    }
  }

  public int blocks() {
    return masks.get(0).length();
  }

  public Precision precision() {
    return masks.get(0).precision();
  }
}
