package org.punctum.core.fringe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.fringe.FrameModel.Term;

/** Iterates {@link FitStep}s, and decides which of the gamma and the reflections the frames need. */
final class FrameFitter {
  /** Fewer lit pixels than this cannot tell the fringes from the object's detail. */
  static final int FEWEST_PIXELS = 96;

  /** The iterations use so many lit pixels, and only the last ones of a precise fit use more. */
  private static final int PIXELS = 1024;

  private static final int PRECISE_PIXELS = 4096;
  private static final int MOST_ITERATIONS = 24;

  /** The largest change of any parameter in one iteration. */
  private static final double LONGEST_STEP = 0.3;

  /** A gamma or a reflection is kept if it lies so many standard errors from none. */
  private static final double SIGNIFICANT = 4;

  /** With one or two fringes, uneven light passes for an error and leaves little scatter. */
  private static final double LOW_DEGREE_MARGIN = 2;

  private static final double LARGEST_LOG_GAMMA = Math.log(4);
  private static final double LARGEST_REFLECTION = 0.35;

  private final PixelSample sample;
  private final FrameModel start;
  private final Set<Term> free;
  private FrameModel model;
  private LitPixels lit;
  private int degree;
  private int iterations;

  private FrameFitter(PixelSample sample, PixelSample lit, FrameModel start, Set<Term> terms) {
    this.sample = sample;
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
    boolean response = free.remove(Term.REFLECTION);
    Iterate last = converge();
    if (iterations > 1 && degree != FringePattern.TOO_FEW) {
      // A wrong model makes the choice of lit pixels, and the count of fringes, follow the fringes.
      selectAgain(PIXELS);
      last = converge();
    }
    List<double[]> alternatives = new ArrayList<>();
    boolean fringes = degree != FringePattern.TOO_FEW;
    if (response && fringes) {
      last = chooseResponse(last, alternatives);
    }
    if (precise && fringes) {
      selectAgain(PRECISE_PIXELS);
      last = converge();
    }
    alternatives.addAll(last.step.unresolved());
    return new FrameFit(
        sample,
        lit,
        model,
        degree != FringePattern.TOO_FEW,
        last.converged() && !atLimit(),
        last.step.scatter(degree == 2 ? LOW_DEGREE_MARGIN : 1),
        alternatives);
  }

  /** Both bend the fringes, and in much the same way. The gamma is preferred, as the more usual. */
  private Iterate chooseResponse(Iterate withGamma, List<double[]> alternatives) {
    if (withGamma.step.significance(Term.GAMMA) < SIGNIFICANT) {
      return drop(Term.GAMMA, withGamma);
    }
    Set<Term> both = EnumSet.copyOf(free);
    both.add(Term.REFLECTION);
    FitStep joint = new FitStep(withGamma.equations, withGamma.from, start, both);
    Iterate last = withGamma;
    if (joint.significance(Term.REFLECTION) > SIGNIFICANT) {
      FrameModel gammaAlone = model;
      free.add(Term.REFLECTION);
      last = converge();
      if (atLimit() || !last.converged() || last.step.significance(Term.REFLECTION) < SIGNIFICANT) {
        // The response has some other shape, of which the two together tell no more than one.
        free.remove(Term.REFLECTION);
        model = gammaAlone;
        last = withGamma;
        double longest = longest(joint.change);
        alternatives.add(Arrays.stream(joint.change).map(c -> c / Math.max(longest / LONGEST_STEP, 1)).toArray());
      }
    }
    if (last.step.significance(Term.GAMMA) < SIGNIFICANT) {
      return drop(Term.GAMMA, last);
    }
    if (!free.contains(Term.REFLECTION) && joint.significance(Term.GAMMA) < SIGNIFICANT) {
      double[] swap = joint.without(Term.GAMMA);
      Arrays.setAll(swap, j -> swap[j] + joint.change[j]);
      alternatives.add(swap);
    }
    return last;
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
    PixelSample selected = LitPixels.select(sample, PixelBatch.of(model, sample));
    if (selected.size() >= FEWEST_PIXELS) {
      lit = new LitPixels(selected.thinned(pixels), model);
    }
    if (degree != FringePattern.TOO_FEW) {
      degree = FringePattern.smoothDegree(lit, PixelBatch.of(model, lit.sample));
    }
  }

  private Iterate converge() {
    double[] before = new double[model.size()];
    double damping = 1;
    for (int round = 1; ; round++) {
      iterations++;
      FitEquations equations = new FitEquations(lit, PixelBatch.of(model, lit.sample), degree);
      FitStep step = new FitStep(equations, model, start, free);
      Iterate iterate = new Iterate(model, equations, step);
      if (Double.isNaN(step.gain)) {
        return iterate;
      }
      boolean reversed = SmoothBasis.dot(before, step.change) < -0.5 * SmoothBasis.dot(before, before);
      damping = reversed ? damping / 2 : Math.min(1, damping * 1.5);
      before = step.change;
      double longest = longest(step.change);
      model = model.plus(step.change, Math.min(damping, LONGEST_STEP / longest));
      if (equations.misfit >= 0) {
        model = model.withNoiseTimes(equations.misfit);
      }
      // A first step that chance explains is small enough to be exact.
      double unknowns = step.unknowns();
      double enough = round == 1 ? unknowns + 3 * Math.sqrt(2 * unknowns) : unknowns / 4;
      if ((step.gain < enough && longest < LONGEST_STEP / 3) || atLimit() || round == (degree == FringePattern.TOO_FEW ? MOST_ITERATIONS / 3 : MOST_ITERATIONS)) {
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

  private record Iterate(FrameModel from, FitEquations equations, FitStep step) {
    boolean converged() {
      return step.gain < 4 * step.unknowns();
    }
  }
}
