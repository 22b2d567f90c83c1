package org.punctum.core.fourier;

/** A complex function of a line's point and of the remainder of its place on a long axis. */
sealed interface Factor {
  double modulus();

  double angle(int point, long remainder);

  /** e^(±2πi·point·remainder/length), which joins two factors of Cooley and Tukey's split. */
  record Twiddle(Direction direction, long length) implements Factor {
    @Override
    public double modulus() {
      return 1;
    }

    @Override
    public double angle(int point, long remainder) {
      return direction.sign() * 2 * Math.PI * ((double) (point * remainder) / length);
    }
  }

  /** modulus·e^(±πi·n²/length) at n = point·rest + remainder. */
  record Chirp(Direction direction, long length, long rest, double modulus) implements Factor {
    @Override
    public double angle(int point, long remainder) {
      long n = point * rest + remainder;
      long period = 2 * length;
      // n² may pass 2^63, but its small difference from a multiple of the period wraps back
      // exactly.
      long periods = (long) ((double) n * n / period);
      return direction.sign() * Math.PI * ((double) (n * n - periods * period) / length);
    }
  }
}
