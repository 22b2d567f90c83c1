package org.punctum.core.diagnostics;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.punctum.core.fringe.FrameFit;
import org.punctum.core.fringe.FrameModel;
import org.punctum.core.fringe.FrameModel.Term;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.text.Figures;

/**
 * Words the reason why a fit differs from the steps that were used. It gives figures only if they
 * are all that is needed to make the result right.
 *
 * @param bearable the NMSE that counts as right
 */
record FringeFault(FrameFit fit, MaskSet steps, double bearable) {
  static final String UNKNOWN_STEPS =
      "too few fringes: the phase steps cannot be estimated from these frames; give the steps in"
          + " degrees, or tilt the reference to add fringes";

  static final String SHOW_THROUGH =
      "fringes show through in the mean or the modulation, and no fit removes them: the steps vary unevenly"
          + " across the field, or the object moved; shield the instrument, and take the frames"
          + " again";

  static final String FAILING_STEPS =
      "the steps vary across the field so much that in places they give no phase; take more"
          + " frames, or remove the tilt between them";

  private enum Cause {
    EXPOSURE("unequal exposure between frames", Term.EXPOSURE),
    STEPS("wrong phase steps", Term.STEP),
    TILT("steps that vary across the field (a tilt between frames)", Term.TILT_X, Term.TILT_Y),
    RESPONSE(
        "fringes that are not sinusoidal (a gamma, or multiple reflections)",
        Term.GAMMA,
        Term.REFLECTION);

    private final String text;
    private final Term first;
    private final Term last;

    Cause(String text, Term only) {
      this(text, only, only);
    }

    Cause(String text, Term first, Term last) {
      this.text = text;
      this.first = first;
      this.last = last;
    }

    Set<Term> terms() {
      return EnumSet.range(first, last);
    }
  }

  /** The NMSE that one cause gives by itself, and that of its uncertainty. */
  private record Share(Cause cause, double error, double scatter) {}

  String reason(boolean estimated, boolean selfCalibrate) {
    List<Cause> causes = causes();
    String names = causes.stream().map(cause -> cause.text).collect(joining(", and "));
    if (selfCalibrate || !fit.converged() || !fit.stepsStayApart()) {
      return names
          + "; no calibration fits these frames, so take more of them, or steady the instrument";
    }
    return names + figures(causes, estimated) + "; use `self-calibrate`";
  }

  /** The causes that are beyond chance and matter, the worst first. There is at least one. */
  private List<Cause> causes() {
    FrameModel fitted = fit.model();
    List<Share> shares =
        Stream.of(Cause.values())
            .map(
                cause ->
                    new Share(
                        cause,
                        fit.errorOf(fitted.with(cause.terms(), given())),
                        fit.scatter(cause.terms())))
            .sorted(Comparator.comparingDouble(Share::error).reversed())
            .toList();
    List<Cause> causes =
        shares.stream()
            .filter(
                share ->
                    share.error > Math.max(bearable / 2, FringeCheck.SIGNIFICANT * share.scatter))
            .map(Share::cause)
            .toList();
    Comparator<Share> bySignificance =
        Comparator.comparingDouble(share -> share.error / (share.scatter + bearable / 10));
    return causes.isEmpty()
        ? List.of(shares.stream().max(bySignificance).orElseThrow().cause)
        : causes;
  }

  /** Only steps and exposures can be given to a run, so no other cause has figures. */
  private String figures(List<Cause> causes, boolean estimated) {
    Set<Term> terms = EnumSet.noneOf(Term.class);
    List<String> figures = new ArrayList<>();
    if (causes.contains(Cause.EXPOSURE)) {
      terms.add(Term.EXPOSURE);
      figures.add("exposures of " + Figures.list(fit.model().exposures(), 3));
    }
    if (causes.contains(Cause.STEPS) || estimated) {
      terms.add(Term.STEP);
      figures.add("steps of " + Figures.list(fit.model().degrees(), 1) + " degrees");
    }
    double left = fit.errorOf(given().with(terms, fit.model())) + fit.showThrough();
    return !figures.isEmpty() && left + 3 * fit.scatter() < bearable
        ? ": the frames fit " + String.join(" and ", figures)
        : "";
  }

  private FrameModel given() {
    return fit.model().ideal(steps.degrees());
  }
}
