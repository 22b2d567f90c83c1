package org.punctum.job.experiment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.sdp.Hermitian;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.sdp.Tree;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.simulate.Speckle;
import org.punctum.core.theory.DualCertificate;
import org.punctum.core.theory.NullSpace;
import org.punctum.core.theory.TightFrame;
import org.punctum.datasets.text.Plural;
import org.punctum.job.picture.Charts;

/**
 * Checks the paper's theorems on random signals: the reconstruction formula of a tight frame, and
 * the conditions under which the semidefinite program has only one solution.
 */
public final class Theorems implements FigureFolder.Contents {
  /** The name that users type, and the stem of the files. */
  public static final String NAME = "theorems";

  public static final int USUAL_SIGNALS = 25;

  private static final List<Integer> LENGTHS = List.of(3, 4, 8, 16, 32);
  private static final double ROUNDING = 1e-12;

  /** What is checked of each signal, and the figure that it gives. */
  private enum Check {
    /** Theorem 2.1: the relative error of Q. */
    TIGHT_FRAME("2.1"),
    /** Theorem 5.2: the certificate's second least eigenvalue over its largest. */
    CERTIFICATE("5.2"),
    /** Lemma 5.3: the dimension of the null space, which no signal affects. */
    NULL_SPACE("5.3"),
    /** Theorem 5.4: the least singular value on the tangent space over the largest. */
    TANGENT("5.4");

    final String theorem;

    Check(String theorem) {
      this.theorem = theorem;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private record Trial(boolean holds, double figure) {}

  /** The trials of one check, for one kind of signal and one length. */
  private record Line(Check check, String signal, int length, List<Trial> trials) {
    long holds() {
      return trials.stream().filter(Trial::holds).count();
    }

    /** Returns the figure that so large a share of the trials lies below. */
    double quantile(double share) {
      return trials.stream()
          .mapToDouble(Trial::figure)
          .sorted()
          .toArray()[(int) (share * (trials.size() - 1))];
    }
  }

  private final List<Line> lines = new ArrayList<>();
  private final int signals;
  private final long seed;

  /** Runs every check on so many signals of each length. */
  public Theorems(int signals, long seed) {
    this.signals = signals;
    this.seed = seed;
    for (TightFrame frame : List.of(TightFrame.paper(), TightFrame.hesse())) {
      add(Check.TIGHT_FRAME, "block", frame.order(), block -> liftError(frame, block));
    }
    for (Tree tree : Tree.values()) {
      for (int length : LENGTHS) {
        checkUniqueness(tree, length);
      }
    }
    lines.sort(Comparator.comparing(Line::check).thenComparing(Line::signal));
  }

  private void checkUniqueness(Tree tree, int length) {
    String ensemble = tree == Tree.STAR ? "psi" : "phi";
    MeasurementVectors vectors = MeasurementVectors.of(tree, MaskSet.paper(), length);
    int dimension = NullSpace.dimension(vectors);
    lines.add(
        new Line(
            Check.NULL_SPACE,
            ensemble,
            length,
            List.of(new Trial(dimension == length * length - (3 * length - 2), dimension))));
    for (boolean zero : List.of(false, true)) {
      // A zero in an entry that blocks share makes the signal ambiguous, and both conditions must
      // then fail.
      Function<ComplexSamples, ComplexSamples> shaped =
          signal -> zero ? withZero(signal, tree.parent(1)) : signal;
      String kind = zero ? ensemble + "-shared-zero" : ensemble;
      add(Check.CERTIFICATE, kind, length, shaped.andThen(signal -> certificate(tree, signal)));
      add(
          Check.TANGENT,
          kind,
          length,
          shaped.andThen(
              signal ->
                  new Trial(
                      NullSpace.isInjectiveOnTangent(vectors, signal),
                      NullSpace.tangentMargin(vectors, signal))));
    }
  }

  private void add(Check check, String kind, int length, Function<ComplexSamples, Trial> trial) {
    List<Trial> trials =
        IntStream.range(0, signals)
            .mapToObj(
                signal ->
                    new Speckle(seed, signal, Speckle.NO_PIXEL)
                        .segment(0, length, Precision.DOUBLE))
            .map(trial)
            .toList();
    lines.add(new Line(check, kind, length, trials));
  }

  private static Trial liftError(TightFrame frame, ComplexSamples block) {
    Hermitian q = frame.lift(frame.vectors().intensities(block));
    double size = q.norm();
    double error = q.addOuter(-1, block).norm() / size;
    return new Trial(error < ROUNDING, error);
  }

  private static Trial certificate(Tree tree, ComplexSamples signal) {
    DualCertificate certificate = DualCertificate.of(tree, signal);
    return new Trial(certificate.holds(), certificate.margin());
  }

  private static ComplexSamples withZero(ComplexSamples signal, int entry) {
    signal.set(entry, 0, 0);
    return signal;
  }

  @Override
  public String csv() {
    StringBuilder csv =
        new StringBuilder("theorem,check,signal,length,trials,holds,least,median,greatest\n");
    for (Line line : lines) {
      csv.append(
          String.format(
              Locale.ROOT,
              "%s,%s,%s,%d,%d,%d,%.4g,%.4g,%.4g\n",
              line.check.theorem,
              line.check.label(),
              line.signal,
              line.length,
              line.trials.size(),
              line.holds(),
              line.quantile(0),
              line.quantile(0.5),
              line.quantile(1)));
    }
    return csv.toString();
  }

  @Override
  public byte[] png() {
    List<Charts.Curve> curves = new ArrayList<>();
    for (Check check : List.of(Check.CERTIFICATE, Check.TANGENT)) {
      for (String ensemble : List.of("psi", "phi")) {
        List<Charts.Point> points =
            lines.stream()
                .filter(line -> line.check == check && line.signal.equals(ensemble))
                .map(
                    line ->
                        new Charts.Point(
                            line.length,
                            line.quantile(0.5),
                            line.quantile(0.25),
                            line.quantile(0.75)))
                .toList();
        curves.add(Charts.Curve.measured(ensemble + "-" + check.label(), points));
      }
    }
    return Charts.png(
        title(),
        Charts.Axis.linear("N"),
        Charts.Axis.logarithmic("Margin: median and quartiles"),
        curves);
  }

  @Override
  public String table() {
    Map<String, List<Line>> byCheck = new LinkedHashMap<>();
    for (Line line : lines) {
      byCheck
          .computeIfAbsent(
              "%s %-12s %-16s".formatted(line.check.theorem, line.check.label(), line.signal),
              name -> new ArrayList<>())
          .add(line);
    }
    StringBuilder table = new StringBuilder(title()).append('\n');
    byCheck.forEach(
        (name, all) ->
            table.append(
                "  %s holds in %s of %s trials\n"
                    .formatted(
                        name,
                        all.stream().mapToLong(Line::holds).sum(),
                        all.stream().mapToInt(line -> line.trials.size()).sum())));
    return table.toString();
  }

  private String title() {
    return "The paper's theorems, " + Plural.of(signals, "signal") + " of each length";
  }
}
