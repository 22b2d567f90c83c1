package org.punctum.core.simulate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * Records b = light·|conj(a0)·p + conj(a1)·z|², with noise, for one signal: at once with {@link
 * #simulate}, or in segments of any length with the same result.
 *
 * <p>A lens takes one or more <em>waves</em> to their spectra. Ψ has one, the object, since its
 * mask only adds a constant to the spectrum. Φ has one for each mask: the object times that mask.
 *
 * @param beam Ψ's p: the anchor times its gain, or the reference
 * @param entryEnergy the mean of |z|²
 */
public record Exposure(
    Simulator simulator,
    long signal,
    Geometry geometry,
    double anchorGain,
    Complex beam,
    double entryEnergy,
    double light)
    implements Serializable {

  /** Below this level, the fainter intensities of a frame would be lost in floats. */
  private static final double FAINTEST_IN_FLOATS = 1e-30;

  /** Simulates the whole signal, in the object's precision. */
  public Simulation simulate(ComplexSamples object, Fourier fourier) {
    List<FrameSegment> frames = new ArrayList<>();
    if (!geometry.spectral()) {
      frames.addAll(withoutLens(new ComplexSegment(0, object)));
    }
    for (int wave = 0; wave < simulator.waves(); wave++) {
      ComplexSamples field =
          moved(wave(wave, new ComplexSegment(0, object)).values(), beforeLens());
      fourier.forward(geometry.shape(), field);
      frames.addAll(behindLens(wave, new ComplexSegment(0, moved(field, afterLens()))));
    }
    return new Simulation(truth(object), frames.stream().map(FrameSegment::intensities).toList());
  }

  /** Returns what reconstruction should find for these pixels of the object. */
  public ComplexSamples truth(ComplexSamples pixels) {
    // Phase steps that are not told the reference's intensity give z·conj(p).
    boolean product = setup().masks().stepped() && setup().referenceIntensity() == null;
    double scale = product ? light * beam.modulus() : Math.sqrt(light);
    ComplexSamples truth = ComplexSamples.allocate(pixels.precision(), pixels.length());
    for (int i = 0; i < pixels.length(); i++) {
      truth.set(i, scale * pixels.re().get(i), scale * pixels.im().get(i));
    }
    return truth;
  }

  /** Returns how many pixels each segment for {@link #withoutLens} must share with the next. */
  public int overlap() {
    return chained() ? 1 : 0;
  }

  /** Records the blocks that lie within a segment of the object. */
  public List<FrameSegment> withoutLens(ComplexSegment object) {
    ComplexSamples pixels = object.values();
    if (chained()) {
      int blocks = pixels.length() - 1;
      return masks()
          .mapToObj(mask -> detect(mask, object.offset(), neighbours(mask, pixels, blocks)))
          .toList();
    }
    long anchorAt = setup().optics() == Optics.DIRECT ? setup().anchor() - object.offset() : -1;
    boolean holdsAnchor = anchorAt >= 0 && anchorAt < pixels.length();
    boolean pastAnchor = setup().optics() == Optics.DIRECT && anchorAt < 0;
    return withBeam(
        object.offset() - (pastAnchor ? 1 : 0),
        holdsAnchor ? without(pixels, (int) anchorAt) : pixels);
  }

  /** Returns a segment of a wave from the same segment of the object. */
  public ComplexSegment wave(int wave, ComplexSegment object) {
    if (!chained()) {
      return object;
    }
    ComplexSamples pixels = object.values();
    ComplexSamples masked = ComplexSamples.allocate(pixels.precision(), pixels.length());
    for (int i = 0; i < pixels.length(); i++) {
      Complex value = at(pixels, i).times(geometry.maskAt(wave, object.offset() + i, 1));
      masked.set(i, value.re(), value.im());
    }
    return new ComplexSegment(object.offset(), masked);
  }

  /** Moves a wave's anchor to pixel 0, ahead of the DFT. */
  public IndexMap beforeLens() {
    Shape shape = geometry.shape();
    long anchor = setup().anchor();
    return IndexMap.roll(shape, -(anchor / shape.width()), -(anchor % shape.width()));
  }

  /** Moves a frequency to its position in a stored frame. */
  public IndexMap afterLens() {
    Shape shape = geometry.shape();
    return setup().centered()
        ? IndexMap.roll(shape, shape.height() / 2, shape.width() / 2)
        : IndexMap.identity();
  }

  /** Records a segment of a wave's spectrum, which {@link #afterLens} has moved. */
  public List<FrameSegment> behindLens(int wave, ComplexSegment spectrum) {
    ComplexSamples values = spectrum.values();
    return chained()
        ? List.of(detect(wave, spectrum.offset(), Field.of(Complex.ZERO, Complex.ONE, values)))
        : withBeam(spectrum.offset(), values);
  }

  private List<FrameSegment> withBeam(long offset, ComplexSamples entries) {
    return masks()
        .mapToObj(
            number -> {
              Mask mask = setup().masks().get(number);
              Complex constant = mask.a0().conjugate().times(beam);
              return detect(number, offset, Field.of(constant, mask.a1().conjugate(), entries));
            })
        .toList();
  }

  private Field neighbours(int number, ComplexSamples pixels, int blocks) {
    Mask mask = setup().masks().get(number);
    return new Field(
        pixels.precision(), blocks, i -> mask.intensity(at(pixels, i), at(pixels, i + 1)));
  }

  private FrameSegment detect(int mask, long offset, Field field) {
    Noise noise = simulator.noise();
    double level = light * entryEnergy;
    double sigma =
        noise instanceof Noise.Gaussian gaussian
            ? level * Math.pow(10, -gaussian.snrDecibels() / 20)
            : 0;
    IndexedRandom draws = new IndexedRandom(simulator.seed(), signal, mask);
    Samples frame = field.precision().allocate(field.length());
    boolean held = field.precision() == Precision.DOUBLE || level >= FAINTEST_IN_FLOATS;
    for (int i = 0; i < frame.length(); i++) {
      double value = light * field.intensity().applyAsDouble(i);
      if (sigma > 0) {
        value += sigma * draws.at(offset + i).normal();
      } else if (noise instanceof Noise.Poisson) {
        value = draws.at(offset + i).poisson(value);
      }
      frame.set(i, value);
      held &= Double.isFinite(frame.get(i));
    }
    if (!held) {
      throw new PunctumException(
          "The intensities are too large or too small for their precision. Use `precision double`,"
              + " or rescale the object or `anchor-gain`.");
    }
    return new FrameSegment(mask, offset, frame);
  }

  /** The light that falls on consecutive pixels of a detector. */
  private record Field(Precision precision, int length, IntToDoubleFunction intensity) {
    /** The field constant + factor·values. */
    static Field of(Complex constant, Complex factor, ComplexSamples values) {
      return new Field(
          values.precision(),
          values.length(),
          i -> constant.plus(factor.times(at(values, i))).squaredModulus());
    }
  }

  private Setup setup() {
    return geometry.setup();
  }

  private boolean chained() {
    return setup().ensemble() == Ensemble.PHI;
  }

  private IntStream masks() {
    return IntStream.range(0, setup().masks().count());
  }

  private static Complex at(ComplexSamples values, int index) {
    return new Complex(values.re().get(index), values.im().get(index));
  }

  private static ComplexSamples without(ComplexSamples values, int index) {
    ComplexSamples rest = values.slice(0, values.length() - 1);
    values.copyTo(index + 1, rest, index, rest.length() - index);
    return rest;
  }

  private static ComplexSamples moved(ComplexSamples values, IndexMap move) {
    ComplexSamples result = ComplexSamples.allocate(values.precision(), values.length());
    for (int at = 0, count; at < values.length(); at += count) {
      count = (int) Math.min(values.length() - at, move.runLength(at));
      values.copyTo(at, result, (int) move.apply(at), count);
    }
    return result;
  }

  /** Consecutive intensities of one frame, from {@code offset} on. Masks count from 0. */
  public record FrameSegment(int mask, long offset, Samples intensities) {}

  /**
   * One simulated signal.
   *
   * @param truth what a perfect reconstruction returns, up to a global phase
   * @param frames one for each mask, as a detector stores them
   */
  public record Simulation(ComplexSamples truth, List<Samples> frames) {}
}
