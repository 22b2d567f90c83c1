package org.punctum.core.fringe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.punctum.core.fringe.FrameModel.Term;

/**
 * Iterates {@link FitStep}s, and decides which of the gamma and the reflections the frames need.
 */
final class FrameFitter {
  /** Fewer lit pixels than this cannot tell the fringes from the object's detail. */
  static final int FEWEST_PIXELS = 96;

  /** The iterations use so many lit pixels, and only the last ones of a precise fit use more. */
  private static final int PIXELS = 1024;

  private static final int PRECISE_RATIO = 4;
  private static final int MOST_ITERATIONS = 24;

  /** The largest change of any parameter in one iteration. */
  private static final double LONGEST_STEP = 0.3;

  /** A gamma or a reflection is kept if it lies so many standard errors from none. */
  private static final double SIGNIFICANT = 4;

  /** With one or two fringes, uneven light passes for an error and leaves little scatter. */
  private static final double LOW_DEGREE_MARGIN = 2;

  /** With so many pixels or fewer, the errors are twice what the scatter shows, or more. */
  private static final double SMALL_SAMPLE = 400;

  /** Photon noise bends the fringes too. It moves ln γ by less than this times its NMSE. */
  private static final double GAMMA_BIAS = 12;

  private static final double LARGEST_LOG_GAMMA = Math.log(4);
  private static final double LARGEST_REFLECTION = 0.5;

  private final PixelSample sample;
  private final double litShare;
  private final FrameModel start;
  private final Set<Term> free;
  private FrameModel model;
  private LitPixels lit;
  private int degree;
  private int iterations;

  private FrameFitter(PixelSample sample, PixelSample lit, FrameModel start, Set<Term> terms) {
    this.sample = sample;
    litShare = (double) lit.size() / sample.size();
    this.start = start.across(lit);
    free = EnumSet.copyOf(terms);
    model = this.start;
    this.lit = new LitPixels(lit.thinned(PIXELS), model);
    degree = FringePattern.smoothDegree(this.lit, PixelBatch.of(model, this.lit.sample));
  }

  /** Returns nothing if too few pixels are lit. */
  static Optional<FrameFit> fit(
      PixelSample sample, FrameModel start, Set<Term> terms, boolean precise) {
    PixelSample lit = LitPixels.select(sample, PixelBatch.of(start, sample));
    return lit.size() < FEWEST_PIXELS
        ? Optional.empty()
        : Optional.of(new FrameFitter(sample, lit, start, terms).fit(precise));
  }

  private FrameFit fit(boolean precise) {
    // Only steps, of an otherwise ideal instrument, can be fitted to the residuals alone.
    boolean response = free.remove(Term.REFLECTION);
    if (response && degree == FringePattern.TOO_FEW) {
      return unfitted();
    }
    Iterate last = converge();
    if (response && atLimit()) {
      // No camera has such a gamma, but strong reflections pass for one.
      free.remove(Term.GAMMA);
      free.add(Term.REFLECTION);
      model = start;
      last = converge();
    }
    if (iterations > 1 && degree != FringePattern.TOO_FEW) {
      // A wrong model makes the choice of lit pixels, and the count of fringes, follow the fringes.
      selectAgain(PIXELS);
      degree = FringePattern.smoothDegree(lit, PixelBatch.of(model, lit.sample));
      if (response && degree == FringePattern.TOO_FEW) {
        return unfitted();
      }
      last = converge();
    }
    List<double[]> alternatives = new ArrayList<>();
    if (free.contains(Term.GAMMA)) {
      last = chooseResponse(last, alternatives);
    } else if (response) {
      last = addGamma(last);
    }
    if (precise) {
      selectAgain(PRECISE_RATIO * PIXELS);
      last = converge(last.equations);
    }
    alternatives.addAll(last.step.unresolved());
    return new FrameFit(
        sample,
        lit,
        model,
        degree != FringePattern.TOO_FEW,
        last.converged() && !atLimit(),
        last.step.scatter(
            (degree == 2 ? LOW_DEGREE_MARGIN : 1) * Math.sqrt(1 + SMALL_SAMPLE / lit.size())),
        alternatives);
  }

  private FrameFit unfitted() {
    return new FrameFit(sample, lit, start, false, false, List.of(), List.of());
  }

  /**
   * Both bend the fringes, and in much the same way. The gamma is preferred, as the more usual. If
   * the frames leave the choice open, the change to the other joins the alternatives.
   */
  private Iterate chooseResponse(Iterate withGamma, List<double[]> alternatives) {
    double bias = GAMMA_BIAS * withGamma.noiseError;
    if (withGamma.step.significance(Term.GAMMA) < SIGNIFICANT
        || Math.abs(model.get(Term.GAMMA, 0)) < bias) {
      return drop(Term.GAMMA, withGamma);
    }
    FrameModel gammaAlone = model;
    free.add(Term.REFLECTION);
    FitStep joint = new FitStep(withGamma.equations, withGamma.from, start, free);
    double evidence = joint.significance(Term.REFLECTION);
    if (evidence > 2 * SIGNIFICANT) {
      Iterate both = converge();
      if (both.converged() && !atLimit()) {
        return both.step.significance(Term.GAMMA) < SIGNIFICANT ? drop(Term.GAMMA, both) : both;
      }
    }
    free.remove(Term.REFLECTION);
    model = gammaAlone;
    double[] other = joint.change.clone();
    if (joint.significance(Term.GAMMA) < SIGNIFICANT) {
      double[] further = joint.without(Term.GAMMA);
      Arrays.setAll(other, j -> other[j] + further[j]);
    } else if (evidence < SIGNIFICANT) {
      return withGamma;
    }
    double scale = Math.min(1, LONGEST_STEP / longest(other));
    alternatives.add(Arrays.stream(other).map(change -> scale * change).toArray());
    return withGamma;
  }

  /** Strong reflections may come with a gamma all the same. */
  private Iterate addGamma(Iterate withReflections) {
    free.add(Term.GAMMA);
    FitStep joint = new FitStep(withReflections.equations, withReflections.from, start, free);
    if (joint.significance(Term.GAMMA) > SIGNIFICANT) {
      return converge();
    }
    free.remove(Term.GAMMA);
    return withReflections;
  }

  private Iterate drop(Term term, Iterate last) {
    free.remove(term);
    model = model.plus(last.step.without(term), 1).with(Set.of(term), start);
    // A small change is linear, and needs no new equations.
    return Math.abs(last.from.get(term, 0) + last.step.change[model.index(term, 0)]) < 0.02
        ? last
        : converge();
  }

  private void selectAgain(int pixels) {
    PixelSample candidates = sample.thinned((int) Math.ceil(pixels / litShare));
    PixelSample selected = LitPixels.select(candidates, PixelBatch.of(model, candidates));
    if (selected.size() >= FEWEST_PIXELS) {
      lit = new LitPixels(selected.thinned(pixels), model);
    }
  }

  private Iterate converge() {
    return converge(null);
  }

  private Iterate converge(@Nullable FitEquations similar) {
    double[] before = new double[model.size()];
    double damping = 1;
    for (int round = 1; ; round++) {
      iterations++;
      PixelBatch solved = PixelBatch.of(model, lit.sample);
      FitEquations equations = new FitEquations(lit, solved, degree, similar);
      FitStep step = new FitStep(equations, model, start, free);
      // A model from fewer pixels is off by its own, larger scatter.
      double chance = step.unknowns() * (similar != null && round == 1 ? PRECISE_RATIO : 1);
      Iterate iterate =
          new Iterate(model, equations, step, solved.noiseError(), step.gain < 4 * chance);
      if (Double.isNaN(step.gain)) {
        return iterate;
      }
      boolean reversed =
          SmoothBasis.dot(before, step.change) < -0.5 * SmoothBasis.dot(before, before);
      damping = reversed ? damping / 2 : Math.min(1, damping * 1.5);
      before = step.change;
      double longest = longest(step.change);
      model = model.plus(step.change, Math.min(damping, LONGEST_STEP / longest));
      if (equations.misfit >= 0) {
        model = model.withNoiseTimes(equations.misfit);
      }
      // A first step that chance explains is small enough to be exact.
      double enough = round == 1 ? chance + 3 * Math.sqrt(2 * chance) : chance / 4;
      if ((step.gain < enough && longest < LONGEST_STEP / 3)
          || atLimit()
          || round == MOST_ITERATIONS) {
        return iterate;
      }
    }
  }

  private boolean atLimit() {
    return Math.abs(model.get(Term.GAMMA, 0)) > LARGEST_LOG_GAMMA
        || Math.abs(model.reflection()) > LARGEST_REFLECTION;
  }

  private static double longest(double[] change) {
    return Arrays.stream(change).map(Math::abs).max().orElseThrow();
  }

  private record Iterate(
      FrameModel from,
      FitEquations equations,
      FitStep step,
      double noiseError,
      boolean converged) {}
}
