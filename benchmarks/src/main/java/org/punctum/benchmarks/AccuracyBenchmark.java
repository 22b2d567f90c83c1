package org.punctum.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.punctum.benchmarks.Specimens.Errors;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.forecast.EntryDistribution;
import org.punctum.core.forecast.Forecast;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.Estimator;
import org.punctum.job.picture.Charts;
import org.punctum.job.picture.Charts.Axis;
import org.punctum.job.picture.Charts.Curve;
import org.punctum.job.picture.Charts.Point;

/**
 * The estimators' errors beside the Cramér–Rao bound, with plots, and Φ's ring beside its chain.
 */
public final class AccuracyBenchmark {
  private static final Setup PSI = Setup.of(Ensemble.PSI, Optics.DIRECT);
  private static final int LENGTH = 512;
  private static final int SIGNALS = 1000;
  private static final List<Estimator> ESTIMATORS =
      List.of(Estimator.ALGEBRAIC, Estimator.ML, Estimator.POISSON);

  private AccuracyBenchmark() {}

  private record Row(double level, double bound, List<Errors> errors) {}

  public static void main(String[] args) throws IOException {
    List<Row> gaussian =
        sweep("SNR (dB)", AccuracyBenchmark::gaussian, 0, 5, 10, 15, 20, 25, 30, 40, 50);
    List<Row> poisson =
        sweep("photons", AccuracyBenchmark::poisson, 1, 3, 10, 30, 100, 300, 1000, 10_000);
    ring();
    Path folder =
        Files.createDirectories(
            Path.of(System.getProperty("punctum.root", "."), "benchmarks", "target"));
    Files.write(
        folder.resolve("bound-gaussian.png"),
        plot("Gaussian noise", Axis.linear("SNR (dB)"), gaussian, 2));
    Files.write(
        folder.resolve("bound-poisson.png"),
        plot("Photon noise", Axis.logarithmic("photons a pixel"), poisson, 3));
    System.err.println("The plots are in " + folder);
  }

  private static Row gaussian(double snr) {
    NoiseModel noise = NoiseModel.gaussian(Math.pow(10, -snr / 10));
    return row(snr, new Noise.Gaussian(snr), 1, noise);
  }

  private static Row poisson(double photons) {
    return row(photons, new Noise.Poisson(photons), Math.sqrt(photons), NoiseModel.poisson(1));
  }

  private static Row row(double level, Noise noise, double amplitude, NoiseModel model) {
    EntryDistribution entries = EntryDistribution.speckle(LENGTH).times(amplitude);
    return new Row(
        level,
        Specimens.decibels(new Forecast(PSI, amplitude, entries, model).bound()),
        new Specimens(PSI, Shape.line(LENGTH), noise).errors(SIGNALS, ESTIMATORS));
  }

  private static List<Row> sweep(String heading, DoubleFunction<Row> measure, double... levels) {
    System.out.printf(
        "| %s | bound | algebraic (predicted) | ml (predicted) | poisson (predicted) |%n", heading);
    System.out.println("|--:|--:|--:|--:|--:|");
    List<Row> rows = new ArrayList<>();
    for (double level : levels) {
      Row row = measure.apply(level);
      rows.add(row);
      System.out.printf(Locale.ROOT, "| %,.0f | %.2f |", level, row.bound);
      row.errors.forEach(
          e -> System.out.printf(Locale.ROOT, " %.2f (%.2f) |", e.actual(), e.predicted()));
      System.out.println();
    }
    System.out.println();
    return rows;
  }

  private static void ring() {
    System.out.println("| N | SNR (dB) | chain (algebraic) | ring (ml) | gain |");
    System.out.println("|--:|--:|--:|--:|--:|");
    for (int[] setting : new int[][] {{32, 30}, {32, 50}, {512, 50}}) {
      List<Errors> errors =
          new Specimens(
                  Setup.of(Ensemble.PHI, Optics.FOURIER),
                  Shape.line(setting[0]),
                  new Noise.Gaussian(setting[1]))
              .errors(10_000, ESTIMATORS.subList(0, 2));
      double chain = errors.get(0).actual();
      double ring = errors.get(1).actual();
      System.out.printf(
          Locale.ROOT,
          "| %d | %d | %.1f | %.1f | %.1f |%n",
          setting[0],
          setting[1],
          chain,
          ring,
          chain - ring);
    }
  }

  private static byte[] plot(String title, Axis x, List<Row> rows, int estimators) {
    List<Curve> curves = new ArrayList<>();
    for (Estimator estimator : ESTIMATORS.subList(0, estimators)) {
      int index = ESTIMATORS.indexOf(estimator);
      curves.add(
          Curve.measured(
              estimator.name().toLowerCase(Locale.ROOT),
              points(rows, row -> row.errors.get(index).actual() - row.bound)));
    }
    curves.add(Curve.theory("Cramér–Rao bound", points(rows, row -> 0)));
    return Charts.png(title, x, Axis.linear("NMSE above the bound (dB)"), curves);
  }

  private static List<Point> points(List<Row> rows, ToDoubleFunction<Row> y) {
    return rows.stream().map(row -> Point.of(row.level, y.applyAsDouble(row))).toList();
  }
}
