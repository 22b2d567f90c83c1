package org.punctum.job.cli;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.measure.Circle;
import org.punctum.core.measure.Procedure;
import org.punctum.core.measure.PupilChoice;
import org.punctum.core.measure.Refocusing;
import org.punctum.core.measure.Removal;
import org.punctum.core.measure.Zernike;
import org.punctum.core.text.TypedLength;
import org.punctum.core.text.TypedNumber;
import org.punctum.job.export.ExportFormat;
import org.punctum.job.measure.MeasureSettings;
import org.punctum.job.measure.PupilFile;
import picocli.CommandLine.Option;

/** The options of {@code measure} that say what is done to each signal. */
final class MeasureOptions {
  /**
   * Pixels this much finer than the wavelength hold no wave that propagates, so a unit is wrong.
   */
  private static final double FINEST_PITCH = 0.01;

  private static final double SHORTEST = 1e-15;
  private static final double LONGEST = 1e3;

  @Option(
      names = "--pupil",
      paramLabel = "PUPIL",
      description =
          "Measure only inside: auto, ROW,COLUMN,RADIUS[,INNER] in pixels, or a mask file. Default: the whole image.")
  @Nullable String pupil;

  @Option(names = "--no-unwrap", description = "Leave the phase between -pi and pi.")
  boolean noUnwrap;

  @Option(
      names = "--remove",
      paramLabel = "none|piston|tilt|defocus",
      description = "Take out this term and those before it. Default: none.")
  Removal removal = Removal.NONE;

  @Option(names = "--zernike", paramLabel = "N", description = "Fit Noll's first N Zernike terms.")
  int zernike;

  @Option(
      names = "--wavelength",
      paramLabel = "L",
      description = "In vacuum. It gives the optical path in nm.")
  @Nullable String wavelength;

  @Option(
      names = "--passes",
      paramLabel = "N",
      description = "Give the height in nm: the optical path over N, which is 2 for a mirror.")
  @Nullable Double passes;

  @Option(
      names = "--pixel-pitch",
      paramLabel = "L",
      description = "The size of a pixel on the object.")
  @Nullable String pitch;

  @Option(
      names = "--medium-index",
      paramLabel = "N",
      description = "The refractive index in which to refocus. Default: 1.")
  double index = 1;

  @Option(
      names = "--refocus",
      paramLabel = "L|auto",
      description = "Propagate the field by this distance, or find its focus.")
  @Nullable String refocus;

  @Option(
      names = "--refocus-range",
      paramLabel = "L[,L]",
      description = "Search so far either way, or between two distances. Default: from the optics.")
  @Nullable String range;

  @Option(
      names = "--focus-on",
      paramLabel = "auto|amplitude|phase",
      description = "What the object changes in the light. Default: auto.")
  Refocusing.Subject subject = Refocusing.Subject.AUTO;

  @Option(names = "--average", description = "Average the signals' maps, and give their scatter.")
  boolean average;

  @Option(
      names = "--format",
      split = ",",
      defaultValue = "npy,tiff",
      paramLabel = "FORMAT",
      description =
          "Any of npy, tiff and png. Default: npy,tiff. The first 8 signals always get a png.")
  List<ExportFormat> formats;

  MeasureSettings settings(Cli cli, Map<String, String> given) {
    refuse(
        zernike < 0 || zernike > Zernike.MOST_TERMS,
        "--zernike must be from 0 to %s, not %s.".formatted(Zernike.MOST_TERMS, zernike));
    refuse(
        formats.contains(ExportFormat.CXI),
        "--format of measure takes npy, tiff and png, not cxi.");
    refuse(average && noUnwrap, "--average needs unwrapped maps. Leave out --no-unwrap.");
    refuse(passes != null && wavelength == null, "--passes needs --wavelength, such as 633nm.");
    double vacuum = positiveLength("--wavelength", wavelength);
    double pixel = positiveLength("--pixel-pitch", pitch);
    Refocusing refocusing = refocusing(vacuum / positive("--medium-index", index), pixel);
    if (index != 1 && refocusing == null) {
      cli.err().println("Note: --medium-index is used only by --refocus, and changes no height.");
    }
    return new MeasureSettings(
        new Procedure(refocusing, pupil(cli), !noUnwrap, removal, zernike),
        vacuum,
        passes == null ? Double.NaN : positive("--passes", passes),
        pixel,
        EnumSet.copyOf(formats),
        average,
        given);
  }

  private @Nullable Refocusing refocusing(double inMedium, double pixel) {
    boolean auto = "auto".equalsIgnoreCase(refocus);
    refuse(!auto && range != null, "--refocus-range applies only to --refocus auto.");
    refuse(
        !auto && subject != Refocusing.Subject.AUTO, "--focus-on applies only to --refocus auto.");
    if (refocus == null) {
      return null;
    }
    refuse(wavelength == null, "--refocus needs --wavelength, such as 633nm.");
    refuse(
        pitch == null,
        "--refocus needs --pixel-pitch, the size of a pixel on the object, such as 0.2um.");
    refuse(
        pixel < FINEST_PITCH * inMedium,
        "--pixel-pitch %s is under a hundredth of --wavelength %s. Check their units."
            .formatted(pitch, wavelength));
    if (auto) {
      return new Refocusing(inMedium, pixel, range == null ? null : range(range), subject);
    }
    double distance = length("--refocus", refocus);
    return new Refocusing(inMedium, pixel, new Refocusing.Range(distance, distance), subject);
  }

  /** A comma after a unit separates the two ends. Any other marks decimals. */
  private static Refocusing.Range range(String text) {
    String[] ends = text.split("(?<=m)\\s*[,;:]", 2);
    double last = length("--refocus-range", ends[ends.length - 1]);
    double first = ends.length == 1 ? -last : length("--refocus-range", ends[0]);
    refuse(
        first >= last,
        "--refocus-range must rise, as 20um or -5um,30um do, unlike '" + text + "'.");
    return new Refocusing.Range(first, last);
  }

  private PupilChoice pupil(Cli cli) {
    if (pupil == null || pupil.equalsIgnoreCase("auto")) {
      return pupil == null ? PupilChoice.WHOLE : new PupilChoice.Found();
    }
    List<OptionalDouble> parts =
        Stream.of(pupil.split(pupil.contains(";") ? ";" : ",", -1))
            .map(TypedNumber::parse)
            .toList();
    if (parts.get(0).isEmpty()) {
      return new PupilChoice.Fixed(PupilFile.read(cli.hadoop(), cli.path(pupil)));
    }
    double[] numbers = parts.stream().mapToDouble(part -> part.orElse(Double.NaN)).toArray();
    double inner = numbers.length == 4 ? numbers[3] : 0;
    refuse(
        numbers.length < 3
            || numbers.length > 4
            || Double.isNaN(numbers[1])
            || !(inner >= 0 && numbers[2] > inner),
        "--pupil takes ROW,COLUMN,RADIUS in pixels, and then a smaller inner radius if there is a hole; not '"
            + pupil
            + "'.");
    return new PupilChoice.Annulus(new Circle(numbers[0], numbers[1], numbers[2]), inner);
  }

  /** Returns NaN if the option was not given. */
  private static double positiveLength(String option, @Nullable String text) {
    double metres = text == null ? Double.NaN : length(option, text);
    refuse(
        metres < SHORTEST || metres > LONGEST,
        option + " must be a length from 1e-6nm to 1000m, not '" + text + "'.");
    return metres;
  }

  private static double length(String option, String text) {
    return TypedLength.metres(text)
        .orElseThrow(
            () ->
                new UsageException(
                    option
                        + " takes a length with its unit (nm, um, mm or m), not '"
                        + text
                        + "'."));
  }

  private static double positive(String option, double number) {
    refuse(
        !(number > 0 && Double.isFinite(number)),
        option + " must be a positive number, not " + number + ".");
    return number;
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new UsageException(message);
    }
  }
}
