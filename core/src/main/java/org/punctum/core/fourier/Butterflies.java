package org.punctum.core.fourier;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The forward DFT of many lines at once, by Cooley and Tukey's decimation in time. Recursing depth
 * first keeps the early stages in the cache.
 */
final class Butterflies {
  private final int length;
  private final int[] radices;
  private final float[] cos;
  private final float[] minusSin;

  Butterflies(int length) {
    this.length = length;
    radices = radices(length);
    cos = new float[length];
    minusSin = new float[length];
    for (int turn = 0; turn < length; turn++) {
      cos[turn] = (float) Math.cos(2 * Math.PI * turn / length);
      minusSin[turn] = (float) -Math.sin(2 * Math.PI * turn / length);
    }
  }

  /** Pairs the twos into fours, and puts odd radices last, where they need no twiddles. */
  private static int[] radices(int length) {
    int twos = Integer.numberOfTrailingZeros(length);
    IntStream even = IntStream.range(0, (twos + 1) / 2).map(i -> 2 * i + 1 < twos ? 4 : 2);
    IntStream odd = Factors.primes(length >> twos).stream().mapToInt(Math::toIntExact).sorted();
    return IntStream.concat(even, odd).toArray();
  }

  /** Returns how many points {@link #transform} needs: the line's, then its scratch. */
  int pointsNeeded() {
    return length + Arrays.stream(radices).max().orElse(0);
  }

  /** Returns where the input's point {@code index} must be put: its digits reversed. */
  int placeOf(int index) {
    int place = 0;
    int rest = index;
    for (int radix : radices) {
      place = place * radix + rest % radix;
      rest /= radix;
    }
    return place;
  }

  /** Leaves the spectra in the first points, in order. */
  void transform(Lanes lanes) {
    transform(lanes, 0, length, 0);
  }

  private void transform(Lanes lanes, int first, int size, int level) {
    int radix = radices[level];
    int span = size / radix;
    for (int part = 0; span > 1 && part < radix; part++) {
      transform(lanes, first + part * span, span, level + 1);
    }
    for (int k = 0; k < span; k++) {
      int turn = k * (length / size);
      switch (radix) {
        case 2 -> two(lanes, first + k, first + k + span, turn);
        case 4 -> four(lanes, first + k, span, turn);
        default -> odd(lanes, first + k, span, turn, radix);
      }
    }
  }

  private void two(Lanes lanes, int a, int b, int turn) {
    if (turn == 0) {
      lanes.butterfly(a, b);
    } else {
      lanes.butterfly(a, b, cos[turn], minusSin[turn]);
    }
  }

  /** Two radix-2 stages on four points, while they are in the first-level cache. */
  private void four(Lanes lanes, int a, int span, int turn) {
    int b = a + span;
    int c = b + span;
    int d = c + span;
    two(lanes, a, c, 2 * turn);
    two(lanes, b, d, 2 * turn);
    two(lanes, a, b, turn);
    two(lanes, c, d, turn + length / 4);
    lanes.swap(b, c);
  }

  /** X[±k] = x[0] + Σ cos(2πjk/p)·(x[j] + x[−j]) ∓ i·Σ sin(2πjk/p)·(x[j] − x[−j]). */
  private void odd(Lanes lanes, int at, int span, int turn, int radix) {
    for (int j = 1; j <= radix / 2; j++) {
      int low = at + j * span;
      if (turn > 0) {
        lanes.setProduct(low, low, cos[j * turn], minusSin[j * turn]);
      }
      two(lanes, low, at + (radix - j) * span, (radix - j) * turn);
    }
    for (int k = 1; k <= radix / 2; k++) {
      oddPairIntoScratch(lanes, at, span, radix, k);
    }
    for (int j = 1; j <= radix / 2; j++) {
      lanes.setSum(at, at, 1, at + j * span);
    }
    for (int k = 1; k < radix; k++) {
      lanes.swap(at + k * span, length + k);
    }
  }

  private void oddPairIntoScratch(Lanes lanes, int at, int span, int radix, int k) {
    int cosines = length + k;
    int sines = length + radix - k;
    int root = k * (length / radix);
    lanes.setSum(cosines, at, cos[root], at + span);
    lanes.setProduct(sines, at + (radix - 1) * span, minusSin[root], 0);
    for (int j = 2; j <= radix / 2; j++) {
      root = j * k % radix * (length / radix);
      lanes.setSum(cosines, cosines, cos[root], at + j * span);
      lanes.setSum(sines, sines, minusSin[root], at + (radix - j) * span);
    }
    lanes.butterfly(cosines, sines, 0, 1);
  }
}
