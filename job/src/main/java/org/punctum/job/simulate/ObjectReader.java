package org.punctum.job.simulate;

import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.Samples;
import org.punctum.core.simulate.BenchSimulator;
import org.punctum.core.simulate.Exposure;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.ObjectStatistics;
import org.punctum.core.simulate.Simulator;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.Window.Content;

/**
 * Gives a task any segment of any signal's object, drawn at random or read from the user's file.
 */
final class ObjectReader implements AutoCloseable {
  private final SignalSeries series;
  private final Simulator simulator;
  private final @Nullable FrameStack images;

  ObjectReader(SignalSeries series, Configuration conf) {
    this.series = series;
    simulator = series.simulator();
    images = series.objects() == null ? null : series.objects().open(conf);
  }

  Exposure expose(long signal) {
    if (images == null) {
      return simulator.exposeSpeckle(signal, series.shape(), series.precision());
    }
    try {
      ObjectStatistics brightness = new ObjectStatistics(simulator.setup().anchor());
      for (long first = 0; first < series.shape().pixels(); first += FrameStack.MAX_BAND) {
        brightness.add(read(signal, first, FrameStack.MAX_BAND).values());
      }
      return simulator.expose(signal, series.shape(), brightness);
    } catch (Rejection e) {
      throw unusable(signal, images, e);
    }
  }

  /** Records a signal that fits the task. */
  Simulation simulate(long signal, Fourier fourier) {
    int pixels = (int) series.shape().pixels();
    BenchSimulator bench = series.bench();
    if (bench == null) {
      return expose(signal).simulate(read(signal, 0, pixels).values(), fourier);
    }
    if (images == null) {
      return bench.simulate(signal, bench.diffuser(signal, series.precision(), fourier), fourier);
    }
    try {
      return bench.simulate(signal, read(signal, 0, pixels).values(), fourier);
    } catch (Rejection e) {
      throw unusable(signal, images, e);
    }
  }

  private PunctumException unusable(long signal, FrameStack stack, Rejection why) {
    String image = stack.frameCount() == 1 ? "" : "image " + imageOf(signal, stack) + " of ";
    return new PunctumException(
        "Cannot simulate " + image + stack.name() + ": " + why.getMessage() + ".", why);
  }

  /** Returns {@code most} pixels from {@code first} on, or as many as are left. */
  ComplexSegment read(long signal, long first, int most) {
    int count = (int) Math.min(most, series.shape().pixels() - first);
    if (images == null) {
      return new ComplexSegment(
          first, simulator.speckle(signal).segment(first, count, series.precision()));
    }
    ComplexSamples pixels = ComplexSamples.allocate(series.precision(), count);
    for (int done = 0; done < count; ) {
      Region region = largestRegion(first + done, count - done);
      double[] plane = new double[(int) region.pixels()];
      images.read(imageOf(signal, images), region, Content.STORED, plane);
      Samples.of(plane).copyTo(0, pixels.re(), done, plane.length);
      images.read(imageOf(signal, images), region, Content.IMAGINARY, plane);
      Samples.of(plane).copyTo(0, pixels.im(), done, plane.length);
      done += plane.length;
    }
    return new ComplexSegment(first, pixels);
  }

  /** Returns whole rows, or else part of one, that begin the given segment. */
  private Region largestRegion(long first, int count) {
    long width = series.shape().width();
    long left = first % width;
    return left == 0 && count >= width
        ? new Region(first / width, 0, count / width, width)
        : new Region(first / width, left, 1, Math.min(count, width - left));
  }

  private long imageOf(long signal, FrameStack stack) {
    return (signal - series.firstId()) % stack.frameCount();
  }

  @Override
  public void close() {
    if (images != null) {
      images.close();
    }
  }
}
