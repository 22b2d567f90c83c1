package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.punctum.core.compare.Overlap;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.SolvedTile.TileTotals;

class TileSolverTest {
  private record Tiled(ComplexSamples entries, Samples variance, Quality quality) {}

  @Test
  void tilesOfAnySizeGiveTheSameResult() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    List<Estimator> estimators = List.of(Estimator.ALGEBRAIC, Estimator.ML, Estimator.POISSON);
    for (int round = 0; round < 90; round++) {
      Shape shape = Shape.line(random.nextInt(40, 1500));
      Setup setup = setup(round % 6, random.nextLong(shape.pixels()));
      Precision precision = random.nextBoolean() ? Precision.FLOAT : Precision.DOUBLE;
      Trial trial =
          Trial.of(new Simulator(setup, null, new Noise.Poisson(1e5), round), shape, precision)
              .changeAll(value -> random.nextInt(400) == 0 ? Double.NaN : value);
      Setup solvedAs = setup.masks().stepped() ? setup.withMasks(MaskSet.unknownSteps()) : setup;
      SolverSettings settings =
          SolverSettings.of(solvedAs, estimators.get(round / 6 % 3)).withVariance(true);
      Tiled whole = solve(settings, trial, Integer.MAX_VALUE);
      for (int size : new int[] {1, random.nextInt(2, 600)}) {
        assertSame(solve(settings, trial, size), whole, precision == Precision.FLOAT);
      }
    }
  }

  private static Setup setup(int kind, long anchor) {
    return switch (kind) {
      case 0 -> new Setup(Ensemble.PSI, Optics.DIRECT, anchor, false, MaskSet.paper(), null);
      case 1 -> Trial.PSI_FOURIER;
      case 2 -> Trial.PHI_DIRECT;
      case 3 -> Trial.PHI_FOURIER;
      case 4 -> Trial.PHI_FOURIER.withMasks(OddMasks.six());
      default -> Trial.PSI_REFERENCE.withMasks(MaskSet.phaseSteps(0, 80, 150, 250, 300));
    };
  }

  private static void assertSame(Tiled tiled, Tiled whole, boolean floats) {
    Overlap overlap = Overlap.of(tiled.entries, whole.entries);
    assertThat(overlap.nmse()).isLessThan(floats ? 1e-13 : 1e-24);
    assertThat(Math.abs(overlap.phase())).isLessThan(floats ? 1e-6 : 1e-12);
    assertThat(Overlap.of(asComplex(tiled.variance), asComplex(whole.variance)).nmse())
        .isLessThan(floats ? 1e-8 : 1e-16);
    assertThat(tiled.quality.reason()).isEqualTo(whole.quality.reason());
    assertThat(tiled.quality.lostPixels()).isEqualTo(whole.quality.lostPixels());
    assertThat(tiled.quality.predictedNmse())
        .isCloseTo(whole.quality.predictedNmse(), withinPercentage(floats ? 1e-2 : 1e-6));
  }

  private static ComplexSamples asComplex(Samples values) {
    return new ComplexSamples(values, values);
  }

  /** Solves as executors would: all that passes between the steps is serialized. */
  private static Tiled solve(SolverSettings settings, Trial trial, int size) throws Exception {
    TileSolver solver = sent(TileSolver.of(settings, Geometry.of(settings.setup(), trial.shape())));
    List<Tile> tiles = new ArrayList<>();
    int blocks = trial.frames().get(0).length();
    for (int first = 0; first < blocks; first += Math.min(size, blocks)) {
      int from = first;
      int count = Math.min(size, blocks - first);
      tiles.add(new Tile(from, trial.frames().stream().map(f -> f.slice(from, count)).toList()));
    }
    List<PooledEstimate> estimates =
        sent(solver.estimateAnchor(sent(tiles.stream().map(solver::summarize).toList())));
    List<SolvedTile> solved = new ArrayList<>();
    IntStream.range(0, tiles.size())
        .forEach(i -> solved.add(solver.solve(tiles.get(i), estimates.get(i))));
    Collections.shuffle(solved, new Random(size));

    int pixels = (int) trial.shape().pixels();
    ComplexSamples entries = ComplexSamples.allocate(Precision.DOUBLE, pixels);
    Samples variance = Precision.DOUBLE.allocate(pixels);
    BitSet covered = new BitSet();
    for (SolvedTile tile : solved) {
      int first = (int) tile.firstEntry();
      int count = tile.entries().length();
      assertThat(covered.get(first, first + count).isEmpty()).isTrue();
      covered.set(first, first + count);
      tile.entries().copyTo(0, entries, first, count);
      if (tile.variance() != null) {
        tile.variance().copyTo(0, variance, first, count);
      }
    }
    assertThat(covered.cardinality()).isEqualTo(pixels);
    TileTotals total =
        sent(solved.stream().map(SolvedTile::totals).reduce(TileTotals::plus).orElseThrow());
    return new Tiled(
        entries, variance, sent(solver.assess(estimates.get(tiles.size() / 2), total)));
  }

  @SuppressWarnings("unchecked")
  private static <T> T sent(T value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
