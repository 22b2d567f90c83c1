package org.punctum.core.solve;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.optics.OpticalAxis.EmptyFrame;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.core.text.TypedLength;
import org.punctum.core.text.TypedNumber;

/**
 * One setting of the solver: its name, its default, its help, and how it is read from text. The
 * command line and the SQL functions are built from {@link #ALL}, and a test holds the Java API to
 * the same list. {@link SolverSettings} checks the values.
 *
 * @param label stands for the value in help; it is empty for a switch, which takes no value
 * @param otherwise the default, or null if the setting may be absent
 * @param javaMethod the method of the Java API that sets it
 */
public record Setting<T>(
    String name,
    String label,
    String help,
    @Nullable T otherwise,
    Function<String, T> parser,
    String javaMethod) {

  public static final Setting<Ensemble> ENSEMBLE =
      choice(
          "ensemble",
          Ensemble.PSI,
          "Pair each entry with one anchor (psi, the default) or with the next (phi).");

  public static final Setting<Optics> OPTICS =
      choice(
          "optics",
          Optics.FOURIER,
          "An ideal lens (the default), none, a reference beam from outside the signal, or a real bench.");

  public static final Setting<Long> ANCHOR =
      new Setting<>(
          "anchor",
          "INDEX",
          "The anchor's row-major index, from 0. Default: 0.",
          0L,
          text -> parse("anchor", "a whole number", text, Long::valueOf),
          "anchor");

  public static final Setting<Boolean> CENTERED =
      onOrOff("centered", "The zero frequency is in the middle of each frame, as after fftshift.");

  public static final Setting<Double> REFERENCE_INTENSITY =
      number(
          "reference-intensity",
          "I",
          null,
          "referenceIntensity",
          "The intensity of the reference or anchor alone, in the frames' units.");

  public static final Setting<MaskSet> PHASE_STEPS =
      new Setting<>(
          "phase-steps",
          "DEGREES,...|auto",
          "Three or more steps of the reference's phase, or auto to estimate them.",
          null,
          Setting::phaseSteps,
          "phaseSteps");

  /** Its text names a file, which only a caller with a file system can read. */
  public static final Setting<MaskSet> FRAME =
      new Setting<>(
          "frame",
          "FILE",
          "A table of measured masks, as `calibrate` writes.",
          null,
          file -> {
            throw new UsageException("`frame` names a file, which only `reconstruct` can read.");
          },
          "frame");

  public static final Setting<Integer> MASKS =
      new Setting<>(
          "masks",
          "M",
          "8 for phi on any shape: four masks with the ramp along each side.",
          null,
          text -> parse("masks", "a whole number", text, Integer::valueOf),
          "masks");

  public static final Setting<Estimator> ESTIMATOR =
      choice(
          "estimator",
          Estimator.ALGEBRAIC,
          "The paper's (the default), maximum likelihood for Gaussian or photon noise, or the"
              + " semidefinite program.");

  public static final Setting<Double> DETECTOR_GAIN =
      number(
          "detector-gain",
          "COUNTS",
          1.0,
          "detector",
          "For the poisson estimator or a bench: counts for each photon. Default: 1.");

  public static final Setting<Double> READ_NOISE =
      number(
          "read-noise",
          "COUNTS",
          0.0,
          "detector",
          "For the poisson estimator or a bench: the standard deviation of a dark value. Default: 0.");

  public static final Setting<Double> NOISE_LEVEL =
      number(
          "noise-level",
          "SIGMA",
          null,
          "noiseLevel",
          "For the sdp estimator: the noise to allow each value, 0 for none. Default: as measured.");

  public static final Setting<Double> SATURATION =
      number(
          "saturation",
          "N",
          Double.POSITIVE_INFINITY,
          "saturation",
          "Values above N are lost. Of detector files, the raw counts are tested.");

  public static final Setting<Boolean> VARIANCE =
      onOrOff("variance", "Add each pixel's variance to the result.");

  public static final Setting<Boolean> MEAN =
      onOrOff("mean", "With phase steps: add each pixel's mean intensity, for the visibility.");

  public static final Setting<Boolean> SELF_CALIBRATE =
      new Setting<>(
          "self-calibrate",
          "",
          "With phase steps: fit each frame's step, exposure and tilt, and the camera's gamma. On a bench: the steps, exposures, visibility and background.",
          false,
          Boolean::valueOf,
          "selfCalibrate");

  public static final Setting<Shape> APERTURE =
      new Setting<>(
          "aperture",
          "HxW",
          "For a bench: the modulator pixels that pass light, which are the result's.",
          null,
          Setting::aperture,
          "aperture");

  public static final Setting<Bench.Anchor> ANCHOR_DISC =
      numbers(
          "anchor-disc",
          "ROW,COLUMN,RADIUS",
          null,
          n -> new Bench.Anchor(n.get(0), n.get(1), n.get(2), Bench.Anchor.USUAL_RIM),
          "The anchor, in modulator pixels from the aperture's top left corner.");

  public static final Setting<Double> ANCHOR_LENS =
      number(
          "anchor-lens",
          "CYCLES",
          Bench.Anchor.USUAL_RIM,
          "anchorLens",
          "The frequency at the rim of the anchor's lens, in cycles a pixel. Default: 0.5.");

  public static final Setting<Double> WAVELENGTH =
      length("wavelength", null, "Of the light, with its unit, as in 633nm.");

  public static final Setting<Double> FOCAL_LENGTH =
      length("focal-length", null, "Of the lens between the modulator and the camera.");

  public static final Setting<Double> PIXEL_PITCH =
      length("pixel-pitch", null, "From one camera pixel to the next.");

  public static final Setting<Double> MODULATOR_PITCH =
      length("modulator-pitch", null, "From one modulator pixel to the next.");

  public static final Setting<Double> FILL_FACTOR =
      number(
          "fill-factor",
          "F",
          1.0,
          "fillFactor",
          "A camera pixel's sensitive width over its pitch. Default: 1.");

  public static final Setting<Double> COHERENCE_LENGTH =
      length(
          "coherence-length",
          Double.POSITIVE_INFINITY,
          "Of the light, across the modulator. Default: fully coherent.");

  public static final Setting<Double> BEAMSTOP =
      number("beamstop", "RADIUS", 0.0, "beamstop", "The shadow about the axis, in camera pixels.");

  /** Its text names a file, as that of {@link #FRAME} does. */
  public static final Setting<EmptyFrame> EMPTY =
      new Setting<>(
          "empty",
          "FILE",
          "A frame of the empty aperture through a flat mask, which shows the axis.",
          null,
          file -> {
            throw new UsageException("`empty` names a file. Give `axis-offset` in its place.");
          },
          "empty");

  public static final Setting<OpticalAxis> AXIS_OFFSET =
      numbers(
          "axis-offset",
          "DOWN,ACROSS",
          null,
          n -> new OpticalAxis(n.get(0), n.get(1), null),
          "The axis, in camera pixels from the frame's middle. Default: fitted.");

  public static final Setting<List<Double>> BRACKET =
      numbers(
          "bracket",
          "TIME,...",
          List.of(1.0),
          times -> times,
          "Each mask has several exposures in a row, of these times. They are merged.");

  public static final Setting<Integer> REFINE =
      new Setting<>(
          "refine",
          "N",
          "For a bench: at most N steps, or 0 for the closed form. Default: until converged.",
          null,
          text -> parse("refine", "a whole number", text, Integer::valueOf),
          "refine");

  /** The settings that describe a bench. */
  public static final List<Setting<?>> BENCH =
      List.of(
          APERTURE,
          ANCHOR_DISC,
          ANCHOR_LENS,
          WAVELENGTH,
          FOCAL_LENGTH,
          PIXEL_PITCH,
          MODULATOR_PITCH,
          FILL_FACTOR,
          COHERENCE_LENGTH,
          BEAMSTOP,
          EMPTY,
          AXIS_OFFSET,
          BRACKET);

  /** The settings that say how the frames were taken. */
  public static final List<Setting<?>> SETUP =
      List.of(ENSEMBLE, OPTICS, ANCHOR, CENTERED, REFERENCE_INTENSITY, PHASE_STEPS, FRAME);

  public static final List<Setting<?>> ALL =
      Stream.of(
              setupAnd(
                  SELF_CALIBRATE,
                  ESTIMATOR,
                  DETECTOR_GAIN,
                  READ_NOISE,
                  NOISE_LEVEL,
                  SATURATION,
                  VARIANCE,
                  MEAN),
              BENCH,
              List.of(REFINE, MASKS))
          .<Setting<?>>flatMap(List::stream)
          .toList();

  /** Returns {@link #SETUP}, followed by more settings. */
  public static List<Setting<?>> setupAnd(Setting<?>... more) {
    return Stream.concat(SETUP.stream(), Arrays.stream(more)).toList();
  }

  /** Returns the same, and the settings of a bench except those that only a solver can use. */
  public static List<Setting<?>> setupAndBenchAnd(Setting<?>... more) {
    Stream<Setting<?>> bench =
        BENCH.stream().filter(setting -> !List.of(EMPTY, COHERENCE_LENGTH).contains(setting));
    return Stream.concat(setupAnd(more).stream(), bench).toList();
  }

  public static Optional<Setting<?>> named(String name) {
    return ALL.stream().filter(setting -> setting.name.equals(name)).findFirst();
  }

  public boolean isSwitch() {
    return label.isEmpty();
  }

  /** The values that a user has given. All other settings have their defaults. */
  public static final class Values {
    private final Map<String, Object> given = new HashMap<>();

    public <T> void set(Setting<T> setting, T value) {
      given.put(setting.name, value);
    }

    /** Sets a value from its text, or throws a {@link UsageException}. A switch takes "true". */
    public <T> void parse(Setting<T> setting, String text) {
      set(setting, setting.parser.apply(text));
    }

    public void clear(Setting<?> setting) {
      given.remove(setting.name);
    }

    /** Returns the value that was given, or null. */
    @SuppressWarnings("unchecked") // Only set() stores values, each of its setting's type.
    public <T> @Nullable T given(Setting<T> setting) {
      return (T) given.get(setting.name);
    }

    /** Returns the value of a setting that has a default. */
    public <T> T get(Setting<T> setting) {
      T value = given(setting);
      return value != null ? value : Objects.requireNonNull(setting.otherwise);
    }

    public Setup toSetup() {
      MaskSet masks =
          Stream.of(given(FRAME), given(PHASE_STEPS))
              .filter(Objects::nonNull)
              .findFirst()
              .orElseGet(MaskSet::paper);
      Setup setup =
          new Setup(
              get(ENSEMBLE),
              get(OPTICS),
              get(ANCHOR),
              get(CENTERED),
              masks,
              given(REFERENCE_INTENSITY),
              get(ENSEMBLE) == Ensemble.PHI && Objects.equals(given(MASKS), 2 * masks.count()),
              BenchSettings.toBench(this));
      Integer stated = given(MASKS);
      if (stated != null && setup.frames() > 0 && stated != setup.frames()) {
        throw new UsageException(
            "`masks` is %s, but the setup has %s. Leave it out, or give `phase-steps`, `frame` or `ensemble phi` to match."
                .formatted(stated, setup.frames()));
      }
      return setup;
    }

    public SolverSettings toSettings() {
      return new SolverSettings(
          toSetup(),
          get(ESTIMATOR),
          get(DETECTOR_GAIN),
          get(READ_NOISE),
          given(NOISE_LEVEL),
          get(SATURATION),
          get(VARIANCE),
          get(SELF_CALIBRATE),
          get(MEAN),
          given(REFINE));
    }
  }

  private static <E extends Enum<E>> Setting<E> choice(String name, E otherwise, String help) {
    Class<E> type = otherwise.getDeclaringClass();
    List<String> words =
        Arrays.stream(type.getEnumConstants())
            .map(value -> value.name().toLowerCase(Locale.ROOT))
            .toList();
    Function<String, E> byWord = word -> Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
    return new Setting<>(
        name,
        String.join("|", words),
        help,
        otherwise,
        text -> parse(name, "one of " + String.join(", ", words), text, byWord),
        name);
  }

  private static Setting<Double> number(
      String name, String label, @Nullable Double otherwise, String javaMethod, String help) {
    return new Setting<>(
        name,
        label,
        help,
        otherwise,
        text -> parse(name, "a number", text, Double::valueOf),
        javaMethod);
  }

  /** Its value is in metres. */
  private static Setting<Double> length(String name, @Nullable Double otherwise, String help) {
    return new Setting<>(
        name,
        "LENGTH",
        help,
        otherwise,
        text ->
            TypedLength.metres(text)
                .orElseThrow(() -> mistyped(name, "a length with its unit: nm, um, mm or m", text)),
        camelCase(name));
  }

  /** It takes as many numbers as its label names, or any number if that ends in dots. */
  private static <T> Setting<T> numbers(
      String name,
      String label,
      @Nullable T otherwise,
      Function<List<Double>, T> make,
      String help) {
    Function<String, T> parser =
        text -> {
          String[] words = words(text);
          if (!label.endsWith("...") && words.length != words(label).length) {
            throw mistyped(name, label, text);
          }
          return make.apply(
              Arrays.stream(words)
                  .map(
                      word ->
                          TypedNumber.parse(word).orElseThrow(() -> mistyped(name, label, text)))
                  .toList());
        };
    return new Setting<>(name, label, help, otherwise, parser, camelCase(name));
  }

  private static Shape aperture(String text) {
    Matcher sides =
        Pattern.compile("([1-9]\\d{0,5})\\s*[xX×,]\\s*([1-9]\\d{0,5})").matcher(text.strip());
    if (!sides.matches()) {
      throw mistyped("aperture", "height x width, as in 64x64", text);
    }
    return new Shape(Long.parseLong(sides.group(1)), Long.parseLong(sides.group(2)));
  }

  private static String camelCase(String name) {
    return Pattern.compile("-(.)")
        .matcher(name)
        .replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT));
  }

  private static Setting<Boolean> onOrOff(String name, String help) {
    return new Setting<>(name, "", help, false, Boolean::valueOf, name);
  }

  private static <T> T parse(
      String name, String expected, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw mistyped(name, expected, text);
    }
  }

  private static UsageException mistyped(String name, String expected, String text) {
    return new UsageException("`%s` must be %s, not '%s'.".formatted(name, expected, text));
  }

  /** If the text has semicolons, they separate the numbers, and a comma then marks decimals. */
  private static String[] words(String text) {
    return text.strip().split(text.contains(";") ? ";" : "\\s*,\\s*|\\s+", -1);
  }

  private static MaskSet phaseSteps(String text) {
    if (text.strip().equalsIgnoreCase("auto")) {
      return MaskSet.unknownSteps();
    }
    return MaskSet.phaseSteps(Arrays.stream(words(text)).mapToDouble(Setting::degrees).toArray());
  }

  private static double degrees(String step) {
    return TypedNumber.parse(step.replace("°", ""))
        .orElseThrow(
            () ->
                new UsageException(
                    "`phase-steps` takes degrees, such as 0,90,180,270, or auto; \""
                        + step
                        + "\" is not a number."));
  }
}
