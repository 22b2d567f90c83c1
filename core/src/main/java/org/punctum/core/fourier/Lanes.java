package org.punctum.core.fourier;

/**
 * Many lines side by side, one in each lane, and arithmetic on whole points of them.
 *
 * <p>JDK 17's compiler vectorises a loop only if its body is small and every array is read at the
 * loop's own index. So each point has arrays of its own, and no loop here does more than a radix-2
 * butterfly. Run {@code FourierBenchmark} after any change: even the order of loads can matter.
 *
 * @param re the real parts, by point and then by lane
 * @param count the lanes in use
 */
record Lanes(float[][] re, float[][] im, int count) {
  static Lanes allocate(int points, int count) {
    // With its 16-byte header each array fills whole vectors, so that neighbours are aligned alike.
    int padded = (count + 3) / 8 * 8 + 4;
    float[][][] planes = new float[2][points][padded];
    return new Lanes(planes[0], planes[1], count);
  }

  Lanes first(int lanes) {
    return new Lanes(re, im, lanes);
  }

  /** Exchanges two points, without copying them. */
  void swap(int a, int b) {
    float[] aRe = re[a];
    float[] aIm = im[a];
    re[a] = re[b];
    im[a] = im[b];
    re[b] = aRe;
    im[b] = aIm;
  }

  /** (a, b) ← (a + b, a − b). */
  void butterfly(int a, int b) {
    float[] aRe = re[a];
    float[] aIm = im[a];
    float[] bRe = re[b];
    float[] bIm = im[b];
    for (int i = 0; i < count; i++) {
      float xRe = aRe[i];
      float xIm = aIm[i];
      float yRe = bRe[i];
      float yIm = bIm[i];
      aRe[i] = xRe + yRe;
      aIm[i] = xIm + yIm;
      bRe[i] = xRe - yRe;
      bIm[i] = xIm - yIm;
    }
  }

  /**
   * (a, b) ← (a + w·b, a − w·b). The larger part of w is factored out (Linzer and Feig 1993),
   * because JDK 25 leaves the textbook product scalar and JDK 17 does so for some orders of loads.
   */
  void butterfly(int a, int b, float wRe, float wIm) {
    if (Math.abs(wRe) >= Math.abs(wIm)) {
      nearRealAxis(a, b, wRe, wIm / wRe);
    } else {
      nearImaginaryAxis(a, b, wIm, wRe / wIm);
    }
  }

  /** The butterfly for w = size·(1 + i·slope). */
  private void nearRealAxis(int a, int b, float size, float slope) {
    float[] aRe = re[a];
    float[] aIm = im[a];
    float[] bRe = re[b];
    float[] bIm = im[b];
    for (int i = 0; i < count; i++) {
      float xRe = aRe[i];
      float xIm = aIm[i];
      float zRe = bRe[i];
      float zIm = bIm[i];
      float yRe = size * (zRe - zIm * slope);
      float yIm = size * (zIm + zRe * slope);
      aRe[i] = xRe + yRe;
      aIm[i] = xIm + yIm;
      bRe[i] = xRe - yRe;
      bIm[i] = xIm - yIm;
    }
  }

  /** The butterfly for w = size·(slope + i). */
  private void nearImaginaryAxis(int a, int b, float size, float slope) {
    float[] aRe = re[a];
    float[] aIm = im[a];
    float[] bRe = re[b];
    float[] bIm = im[b];
    for (int i = 0; i < count; i++) {
      float xRe = aRe[i];
      float xIm = aIm[i];
      float zRe = bRe[i];
      float zIm = bIm[i];
      float yRe = size * (zRe * slope - zIm);
      float yIm = size * (zIm * slope + zRe);
      aRe[i] = xRe + yRe;
      aIm[i] = xIm + yIm;
      bRe[i] = xRe - yRe;
      bIm[i] = xIm - yIm;
    }
  }

  /** to ← w·source. */
  void setProduct(int to, int source, float wRe, float wIm) {
    float[] toRe = re[to];
    float[] toIm = im[to];
    float[] fromRe = re[source];
    float[] fromIm = im[source];
    for (int i = 0; i < count; i++) {
      float xRe = fromRe[i];
      float xIm = fromIm[i];
      toRe[i] = xRe * wRe - xIm * wIm;
      toIm[i] = xRe * wIm + xIm * wRe;
    }
  }

  /** to ← base + factor·term. */
  void setSum(int to, int base, float factor, int term) {
    float[] toRe = re[to];
    float[] toIm = im[to];
    float[] baseRe = re[base];
    float[] baseIm = im[base];
    float[] termRe = re[term];
    float[] termIm = im[term];
    for (int i = 0; i < count; i++) {
      float sumRe = baseRe[i] + factor * termRe[i];
      float sumIm = baseIm[i] + factor * termIm[i];
      toRe[i] = sumRe;
      toIm[i] = sumIm;
    }
  }
}
