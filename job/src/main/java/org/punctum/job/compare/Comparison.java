package org.punctum.job.compare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.punctum.core.compare.Overlap;
import org.punctum.datasets.text.Printable;

/** The totals of a comparison, and a few examples. Its size does not grow with the tables. */
public final class Comparison implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int EXAMPLES = 5;

  private final double limit;
  private final Findings compared = new Findings();
  private final Findings missing = new Findings();
  private final Findings unfit = new Findings();
  private final Findings withoutTruth = new Findings();
  private long overLimit;
  private double errorNorm;
  private double truthNorm;

  /** Starts with no signals. An infinite {@code limit} on the NMSE is no limit. */
  Comparison(double limit) {
    this.limit = limit;
  }

  void add(Match signal) {
    Optional<String> problem = signal.problem();
    if (signal.truth().shape() == null) {
      withoutTruth.add(new Finding(signal.signalId(), 0, ""));
    } else if (signal.result().shape() == null) {
      missing.add(new Finding(signal.signalId(), 0, ""));
    } else if (problem.isPresent()) {
      unfit.add(new Finding(signal.signalId(), 0, problem.get()));
    } else {
      Overlap overlap = signal.overlap();
      String note = overlap.truthNorm() == 0 ? "the truth is zero everywhere" : "";
      compared.add(new Finding(signal.signalId(), overlap.nmse(), note));
      overLimit += overlap.nmse() <= limit ? 0 : 1;
      errorNorm = Math.hypot(errorNorm, overlap.errorNorm());
      truthNorm = Math.hypot(truthNorm, overlap.truthNorm());
    }
  }

  Comparison merge(Comparison other) {
    compared.addAll(other.compared);
    missing.addAll(other.missing);
    unfit.addAll(other.unfit);
    withoutTruth.addAll(other.withoutTruth);
    overLimit += other.overLimit;
    errorNorm = Math.hypot(errorNorm, other.errorNorm);
    truthNorm = Math.hypot(truthNorm, other.truthNorm);
    return this;
  }

  long signalsInTruth() {
    return compared.count + missing.count + unfit.count;
  }

  /** Returns the report, line by line. */
  public List<String> report() {
    List<String> lines = new ArrayList<>();
    lines.add("Compared %s of %s.".formatted(number(compared.count), signals(signalsInTruth())));
    if (compared.count > 0) {
      lines.add("Worst NMSE:   " + figure(compared.examples.get(0).nmse));
      lines.add("Overall NMSE: " + figure(errorNorm == 0 ? 0 : Math.pow(errorNorm / truthNorm, 2)));
      lines.add("Worst signals:");
      compared.examples.forEach(e -> lines.add("  " + figure(e.nmse) + "  " + e.label()));
    }
    missing.list("Missing from the result", lines);
    unfit.list("Not comparable", lines);
    withoutTruth.list("Not in the truth, and ignored", lines);
    return lines;
  }

  /** Says why the result does not pass, if it does not. */
  public Optional<String> failure() {
    List<String> reasons = new ArrayList<>();
    if (overLimit > 0) {
      reasons.add(signals(overLimit) + " over the NMSE limit of " + scientific(limit));
    }
    if (missing.count > 0) {
      reasons.add(signals(missing.count) + " missing (if rejected, the quality table says why)");
    }
    if (unfit.count > 0) {
      reasons.add(signals(unfit.count) + " not comparable");
    }
    return reasons.isEmpty()
        ? Optional.empty()
        : Optional.of("The result does not match the truth: " + String.join("; ", reasons) + ".");
  }

  private static String figure(double nmse) {
    return nmse > 0 && Double.isFinite(nmse)
        ? String.format(Locale.ROOT, "%s (%.2f dB)", scientific(nmse), 10 * Math.log10(nmse))
        : scientific(nmse);
  }

  private static String scientific(double value) {
    return String.format(Locale.ROOT, "%.3e", value);
  }

  private static String signals(long count) {
    return number(count) + (count == 1 ? " signal" : " signals");
  }

  private static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private record Finding(String signalId, double nmse, String note) implements Serializable {
    static final Comparator<Finding> WORST_FIRST =
        Comparator.comparingDouble(Finding::nmse)
            .reversed()
            .thenComparingInt(finding -> finding.signalId.length())
            .thenComparing(Finding::signalId);

    String label() {
      return Printable.line(signalId) + (note.isEmpty() ? "" : ": " + note);
    }
  }

  /** How many signals are of one kind, and the first few of them. */
  private static final class Findings implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<Finding> examples = new ArrayList<>();
    private long count;

    void add(Finding finding) {
      count++;
      keep(List.of(finding));
    }

    void addAll(Findings other) {
      count += other.count;
      keep(other.examples);
    }

    private void keep(List<Finding> candidates) {
      examples.addAll(candidates);
      examples.sort(Finding.WORST_FIRST);
      examples.subList(Math.min(EXAMPLES, examples.size()), examples.size()).clear();
    }

    void list(String heading, List<String> lines) {
      if (count > 0) {
        lines.add(heading + ": " + signals(count));
        examples.forEach(example -> lines.add("  " + example.label()));
      }
      if (count > EXAMPLES) {
        lines.add("  and " + number(count - EXAMPLES) + " more");
      }
    }
  }
}
