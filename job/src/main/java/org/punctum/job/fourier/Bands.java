package org.punctum.job.fourier;

/**
 * A row-major array of {@code channels × outer × length × inner} values, cut into bands that each
 * hold whole lines of the third axis, in every channel. A band is {@code slabs} consecutive values
 * of the outer index by {@code width} of the inner one, and is stored in the array's own order.
 */
record Bands(int channels, long outer, int length, long inner, int slabs, int width) {

  /** Cuts the array into few bands of about one size, none above {@code maxValues}. */
  static Bands of(int channels, long outer, int length, long inner, int maxValues) {
    int lines = maxValues / (channels * length);
    int width = evenShare(inner, lines);
    int slabs = width < inner ? 1 : evenShare(outer, lines / width);
    return new Bands(channels, outer, length, inner, slabs, width);
  }

  private static int evenShare(long total, int most) {
    return (int) ceilDiv(total, ceilDiv(total, most));
  }

  private static long ceilDiv(long dividend, long divisor) {
    return (dividend + divisor - 1) / divisor;
  }

  long count() {
    return ceilDiv(outer, slabs) * bandsAcross();
  }

  /** Returns the number of values in the largest band. */
  int largest() {
    return channels * slabs * length * width;
  }

  Band band(long number) {
    long firstSlab = number / bandsAcross() * slabs;
    long firstColumn = number % bandsAcross() * width;
    return new Band(
        this,
        firstSlab,
        (int) Math.min(slabs, outer - firstSlab),
        firstColumn,
        (int) Math.min(width, inner - firstColumn));
  }

  /** Returns the number of the band that holds the value at {@code index}. */
  long bandOf(long index) {
    return index / (length * inner) % outer / slabs * bandsAcross() + index % inner / width;
  }

  private long bandsAcross() {
    return ceilDiv(inner, width);
  }

  /** One band. A position counts within the band, an index within the whole array. */
  record Band(Bands array, long firstSlab, int slabs, long firstColumn, int width) {
    int channelSize() {
      return slabs * array.length * width;
    }

    int size() {
      return array.channels * channelSize();
    }

    /** Returns the length of the segments that are consecutive both here and in the array. */
    int runLength() {
      return width == array.inner ? channelSize() : width;
    }

    long indexOf(int position) {
      int row = position % channelSize() / width;
      long slab = position / channelSize() * array.outer + firstSlab;
      return (slab * array.length + row) * array.inner + firstColumn + position % width;
    }

    int positionOf(long index) {
      long rowsInChannel = array.outer * array.length;
      long row = index / array.inner;
      long within = (row % rowsInChannel - firstSlab * array.length) * width;
      return (int)
          (row / rowsInChannel * channelSize() + within + index % array.inner - firstColumn);
    }
  }
}
