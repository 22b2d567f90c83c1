package org.punctum.job.fourier;

import java.util.List;
import org.punctum.core.signal.IndexMap;

/**
 * The ways in which values change their index between two steps. A negative index drops the value.
 */
final class IndexMaps {
  private IndexMaps() {}

  /** Pads or crops every {@code from} consecutive values to {@code to}. */
  record Resize(long from, long to) implements IndexMap {
    @Override
    public long apply(long index) {
      long within = index % from;
      return within < to ? index / from * to + within : -1;
    }

    @Override
    public long runLength(long index) {
      long within = index % from;
      return (within < to ? Math.min(from, to) : from) - within;
    }
  }

  /** Reverses the mixed-radix digits of an axis whose neighbours are {@code stride} apart. */
  record ReverseDigits(List<Integer> radices, long stride) implements IndexMap {
    @Override
    public long apply(long index) {
      long rest = index / stride;
      long reversed = 0;
      long length = 1;
      for (int digit = radices.size() - 1; digit >= 0; digit--) {
        int radix = radices.get(digit);
        reversed = reversed * radix + rest % radix;
        rest /= radix;
        length *= radix;
      }
      return (rest * length + reversed) * stride + index % stride;
    }

    @Override
    public long runLength(long index) {
      return stride - index % stride;
    }
  }

  /** One move after another. */
  record Chain(IndexMap first, IndexMap second) implements IndexMap {
    @Override
    public long apply(long index) {
      long between = first.apply(index);
      return between < 0 ? between : second.apply(between);
    }

    @Override
    public long runLength(long index) {
      long between = first.apply(index);
      long length = first.runLength(index);
      return between < 0 ? length : Math.min(length, second.runLength(between));
    }
  }
}
