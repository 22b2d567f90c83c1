package org.punctum.core.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Ways to write a transform's length as a product. */
public final class Factors {
  private Factors() {}

  /** Returns the prime factors, largest first. */
  static List<Long> primes(long number) {
    List<Long> primes = new ArrayList<>();
    long rest = number;
    for (long divisor = 2; divisor * divisor <= rest; divisor++) {
      for (; rest % divisor == 0; rest /= divisor) {
        primes.add(0, divisor);
      }
    }
    if (rest > 1) {
      primes.add(0, rest);
    }
    return primes;
  }

  /**
   * Returns few factors of about one size and at most {@code limit}, largest first, or none if a
   * prime factor is above the limit.
   */
  public static List<Integer> atMost(int limit, long number) {
    if (number <= limit) {
      return List.of((int) number);
    }
    List<Long> primes = primes(number);
    for (int count = 2; count <= primes.size(); count++) {
      long[] factors = new long[count];
      Arrays.fill(factors, 1);
      for (long prime : primes) {
        factors[0] *= prime;
        Arrays.sort(factors);
      }
      if (factors[count - 1] <= limit) {
        return Arrays.stream(factors)
            .mapToObj(Math::toIntExact)
            .sorted(Comparator.reverseOrder())
            .toList();
      }
    }
    return List.of();
  }

  /** Returns the least 2^a·3^b that is at least {@code number}. */
  public static long smoothAbove(long number) {
    long best = Long.MAX_VALUE;
    for (long threes = 1; threes < 3 * number; threes *= 3) {
      long candidate = threes;
      while (candidate < number) {
        candidate *= 2;
      }
      best = Math.min(best, candidate);
    }
    return best;
  }
}
