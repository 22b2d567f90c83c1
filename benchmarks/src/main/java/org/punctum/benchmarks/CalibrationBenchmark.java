package org.punctum.benchmarks;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.punctum.core.Punctum;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.Optics;
import org.punctum.core.solve.Status;
import org.punctum.testkit.Interferometer;
import org.punctum.testkit.Interferometer.Recorded;

/**
 * How true the verdicts on phase-stepped frames are, over random mixtures of faults. The arguments
 * are the number of signals and the first seed. With a third, each miss is listed.
 */
public final class CalibrationBenchmark {
  private static final int SIDE = 128;
  private static final double SEVERAL_FRINGES = 4;

  private enum Mode {
    GIVEN("the nominal steps"),
    AUTO("`auto`"),
    CALIBRATED("the nominal steps, `--self-calibrate`"),
    AUTO_CALIBRATED("`auto --self-calibrate`");

    private final String label;

    Mode(String label) {
      this.label = label;
    }
  }

  /** One signal. Those with clipping or reflections have no solution from known parameters. */
  private record Scene(long seed, Interferometer instrument, double fringes, List<String> faults) {
    boolean calibratable() {
      return instrument.steps.length >= 6
          && fringes >= SEVERAL_FRINGES
          && !faults.contains("clipping")
          && !faults.contains("reflections");
    }
  }

  private record Run(
      Scene scene,
      Status status,
      boolean checked,
      double nmse,
      double predicted,
      double known,
      String reason) {
    boolean vouchedFor() {
      return status == Status.OK && checked;
    }

    boolean underestimated() {
      return vouchedFor() && nmse > 3 * predicted;
    }

    boolean falseAlarm() {
      return scene.faults.isEmpty() && status != Status.OK && !stepsUnknown();
    }

    /** No false alarm: with too few fringes, `auto` gives a wrong result from faultless frames. */
    boolean stepsUnknown() {
      return scene.faults.isEmpty() && reason.startsWith("too few fringes");
    }

    double loss() {
      return 10 * Math.log10(nmse / known);
    }
  }

  private CalibrationBenchmark() {}

  public static void main(String[] args) {
    int signals = args.length > 0 ? Integer.parseInt(args[0]) : 1500;
    long first = args.length > 1 ? Long.parseLong(args[1]) : 10_000;
    Map<Mode, List<Run>> runs = new EnumMap<>(Mode.class);
    for (long seed = first; seed < first + signals; seed++) {
      Scene scene = scene(seed);
      Recorded made = scene.instrument.record(seed);
      double known = scene.calibratable() ? scene.instrument.nmseWhenKnown(made) : Double.NaN;
      for (Mode mode : Mode.values()) {
        Run run = run(scene, made, known, mode);
        runs.computeIfAbsent(mode, key -> new ArrayList<>()).add(run);
        if (args.length > 2
            && (run.underestimated() || run.falseAlarm() || (calibrates(mode) && run.loss() > 1))) {
          list(mode, run);
        }
      }
    }
    System.out.println(
        "| run with | `ok` | of those, checked | of those, over 3× the predicted error | faultless"
            + " but not `ok` | faultless, steps unknown | within 1 dB of the true parameters | median loss |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|");
    runs.forEach(CalibrationBenchmark::print);
  }

  /** A third of the signals are faultless. In the others, each fault is drawn by itself. */
  private static Scene scene(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Interferometer it = new Interferometer(SIDE, SIDE, random.nextInt(3, 13));
    double fringes = logUniform(random, 0.3, 50);
    it.phase =
        Interferometer.fringes(fringes, random.nextDouble(2 * Math.PI), random.nextDouble(0.7));
    it.pupil = random.nextBoolean() ? 1 : logUniform(random, 0.05, 0.75);
    double falloff = random.nextDouble(3);
    double offset = random.nextDouble(-0.2, 0.2);
    double ripple = random.nextDouble(0.05);
    it.illumination =
        (x, y) ->
            Math.exp(-falloff * ((x - offset) * (x - offset) + y * y))
                * (1 + ripple * Math.sin(5 * x + 3 * y + 20 * offset));
    it.roughness = random.nextBoolean() ? 0 : logUniform(random, 0.005, 0.1);
    it.visibility = random.nextDouble(0.3, 0.95);
    it.photons = logUniform(random, 500, 50_000);
    it.readNoise = Math.sqrt(it.photons) * random.nextDouble(0.05, 0.5);
    return new Scene(seed, it, fringes, seed % 3 == 0 ? List.of() : addFaults(it, random));
  }

  private static List<String> addFaults(Interferometer it, SplittableRandom random) {
    List<String> faults = new ArrayList<>();
    while (faults.isEmpty()) {
      if (random.nextBoolean()) {
        faults.add("steps");
        scatter(it.steps, logUniform(random, 0.5, 15), random);
      }
      if (random.nextBoolean()) {
        faults.add("exposures");
        scatter(it.exposures, logUniform(random, 0.005, 0.15), random);
      }
      if (random.nextInt(3) == 0) {
        faults.add("tilts");
        double degrees = logUniform(random, 1, 25);
        scatter(it.tiltsAcross, degrees, random);
        scatter(it.tiltsDown, degrees, random);
      }
      if (random.nextInt(4) == 0) {
        faults.add("gamma");
        it.gamma = logUniform(random, 0.45, 2.2);
      }
      if (random.nextInt(10) == 0) {
        faults.add("reflections");
        it.reflection = random.nextDouble(-0.15, 0.15);
      }
      if (random.nextInt(10) == 0) {
        faults.add("clipping");
        it.ceiling = it.photons * Math.pow(1 + it.visibility * random.nextDouble(0.8), it.gamma);
      }
    }
    return faults;
  }

  /** The first frame is the one to which all others are referred. */
  private static void scatter(double[] values, double deviation, SplittableRandom random) {
    for (int m = 1; m < values.length; m++) {
      values[m] += deviation * random.nextGaussian();
    }
  }

  private static double logUniform(SplittableRandom random, double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  private static boolean calibrates(Mode mode) {
    return mode == Mode.CALIBRATED || mode == Mode.AUTO_CALIBRATED;
  }

  private static Run run(Scene scene, Recorded made, double known, Mode mode) {
    boolean auto = mode == Mode.AUTO || mode == Mode.AUTO_CALIBRATED;
    double[] nominal = auto ? new double[0] : new Interferometer(1, 1, made.frames().length).steps;
    Punctum punctum =
        new Punctum().optics(Optics.REFERENCE).phaseSteps(nominal).selfCalibrate(calibrates(mode));
    try {
      Punctum.Result result = punctum.reconstruct(SIDE, SIDE, made.frames());
      return new Run(
          scene,
          result.status(),
          result.unchecked().isEmpty(),
          made.nmse(result.re(), result.im()),
          result.predictedNmse(),
          known,
          result.reason().orElse("") + " " + result.unchecked());
    } catch (PunctumException rejected) {
      return new Run(
          scene,
          Status.REJECTED,
          false,
          1,
          Double.NaN,
          known,
          String.valueOf(rejected.getMessage()));
    }
  }

  private static void print(Mode mode, List<Run> runs) {
    double[] losses =
        runs.stream()
            .filter(run -> run.scene.calibratable())
            .mapToDouble(Run::loss)
            .sorted()
            .toArray();
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d | %d | %d of %d | %d | %d of %d | %.2f dB |%n",
        mode.label,
        count(runs, run -> run.status == Status.OK),
        count(runs, Run::vouchedFor),
        count(runs, Run::underestimated),
        count(runs, Run::falseAlarm),
        count(runs, run -> run.scene.faults.isEmpty()),
        count(runs, Run::stepsUnknown),
        count(runs, run -> run.loss() <= 1),
        losses.length,
        losses.length == 0 ? Double.NaN : losses[losses.length / 2]);
  }

  private static long count(List<Run> runs, Predicate<Run> test) {
    return runs.stream().filter(test).count();
  }

  private static void list(Mode mode, Run run) {
    Interferometer it = run.scene.instrument;
    System.out.printf(
        Locale.ROOT,
        "%d %s: %d frames, %.1f fringes, pupil %.2f, roughness %.3f, gamma %.2f, %s: NMSE %.1e, predicted %.1e, known %.1e, %s %.110s%n",
        run.scene.seed,
        mode,
        it.steps.length,
        run.scene.fringes,
        it.pupil,
        it.roughness,
        it.gamma,
        run.scene.faults,
        run.nmse,
        run.predicted,
        run.known,
        run.status.label(),
        run.reason);
  }
}
