package org.punctum.job.fourier;

import org.punctum.core.fourier.Direction;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.job.fourier.Bands.Band;

/** Arithmetic on one band, in place. */
sealed interface BandOperation {
  void apply(Band band, ComplexSamples values, Fourier fourier);

  /** The DFT of every line in the first {@code channels} channels. */
  record Lines(Direction direction, int channels) implements BandOperation {
    @Override
    public void apply(Band band, ComplexSamples values, Fourier fourier) {
      fourier.along(
          direction, channels * band.slabs(), band.array().length(), band.width(), values);
    }
  }

  /** The DFT of the rows of a band that holds a whole signal. */
  record Rows(Direction direction) implements BandOperation {
    @Override
    public void apply(Band band, ComplexSamples values, Fourier fourier) {
      fourier.along(direction, band.array().length(), band.width(), 1, values);
    }
  }

  /**
   * Multiplies by a function of the place n = point·rest + remainder on a long axis, of which the
   * band's lines are one factor. Neighbours on that axis are {@code stride} values apart.
   */
  record Multiply(Factor factor, long stride, int channels) implements BandOperation {
    @Override
    public void apply(Band band, ComplexSamples values, Fourier fourier) {
      int slabSize = band.array().length() * band.width();
      for (int place = 0; place < slabSize; place++) {
        long remainder = (band.firstColumn() + place % band.width()) / stride;
        double angle = factor.angle(place / band.width(), remainder);
        double re = factor.modulus() * Math.cos(angle);
        double im = factor.modulus() * Math.sin(angle);
        for (int at = place; at < channels * band.channelSize(); at += slabSize) {
          multiply(values, at, re, im);
        }
      }
    }
  }

  /** Fills the second channel with the conjugate chirp at −N < n < N, wrapped around the axis. */
  record Filter(Factor.Chirp chirp, long stride) implements BandOperation {
    @Override
    public void apply(Band band, ComplexSamples values, Fourier fourier) {
      int slabSize = band.array().length() * band.width();
      long padded = band.array().length() * chirp.rest();
      for (int place = 0; place < slabSize; place++) {
        long remainder = (band.firstColumn() + place % band.width()) / stride;
        long n = place / band.width() * chirp.rest() + remainder;
        long distance = Math.min(n, padded - n);
        if (distance < chirp.length()) {
          double angle = -chirp.angle(0, distance);
          for (int at = band.channelSize() + place; at < band.size(); at += slabSize) {
            values.set(at, Math.cos(angle), Math.sin(angle));
          }
        }
      }
    }
  }

  /** Multiplies the first channel by the second. */
  record Product() implements BandOperation {
    @Override
    public void apply(Band band, ComplexSamples values, Fourier fourier) {
      int size = band.channelSize();
      for (int at = 0; at < size; at++) {
        multiply(values, at, values.re().get(size + at), values.im().get(size + at));
      }
    }
  }

  private static void multiply(ComplexSamples values, int at, double re, double im) {
    double oldRe = values.re().get(at);
    double oldIm = values.im().get(at);
    values.set(at, oldRe * re - oldIm * im, oldRe * im + oldIm * re);
  }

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
}
