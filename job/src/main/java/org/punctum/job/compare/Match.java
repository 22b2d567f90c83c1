package org.punctum.job.compare;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.punctum.core.compare.Overlap;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.job.compare.Coverage.Flaw;

/** How the result agrees with the truth on one signal, or on some of its cells. */
record Match(String signalId, Coverage result, Coverage truth, Overlap overlap)
    implements Serializable {

  /** Compares all the pieces of one cell. */
  static Match of(List<CellSegment> cell) {
    int length = cell.stream().mapToInt(p -> p.startInCell() + p.values().length()).max().orElse(0);
    ComplexSamples result = ComplexSamples.allocate(Precision.DOUBLE, length);
    ComplexSamples truth = ComplexSamples.allocate(Precision.DOUBLE, length);
    Coverage ofResult = Coverage.assemble(cell.stream().filter(p -> !p.isTruth()).toList(), result);
    Coverage ofTruth =
        Coverage.assemble(cell.stream().filter(CellSegment::isTruth).toList(), truth);
    return new Match(cell.get(0).signalId(), ofResult, ofTruth, Overlap.of(result, truth));
  }

  Match merge(Match other) {
    return new Match(
        signalId,
        result.merge(other.result),
        truth.merge(other.truth),
        overlap.merge(other.overlap));
  }

  /** Says why a signal that is in both tables has no NMSE. */
  Optional<String> problem() {
    Optional<String> ofTruth = truth.problem(Flaw.REPEATED).map(text -> "the truth " + text);
    Optional<String> ofResult = result.problem(Flaw.NONE).map(text -> "the result " + text);
    return ofTruth.or(() -> ofResult).or(this::otherShape);
  }

  private Optional<String> otherShape() {
    return Objects.equals(result.shape(), truth.shape())
        ? Optional.empty()
        : Optional.of("the result is " + result.shape() + " and the truth " + truth.shape());
  }
}
