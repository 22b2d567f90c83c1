package org.punctum.job.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Setup;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.detector.correction.Crop;
import org.punctum.datasets.detector.correction.ExposureCorrection;
import org.punctum.datasets.detector.correction.Slice;
import org.punctum.datasets.detector.correction.ValidValues;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Printable;
import org.punctum.job.ingest.DetectorInputs;
import org.punctum.job.ingest.DetectorSource;
import org.punctum.job.ingest.FrameOrder;
import org.punctum.job.ingest.Grouping;
import org.punctum.job.ingest.IngestSettings;
import org.punctum.job.source.Source;
import org.punctum.job.source.TableSource;
import picocli.CommandLine.Option;

/** How detector files are read, grouped and corrected, for ingest and for reconstruct. */
final class IngestOptions {
  private static final String NONE = "none";

  @Option(
      names = "--dataset",
      paramLabel = "PATH",
      description = "The frames in a file that has several arrays.")
  @Nullable String dataset;

  @Option(
      names = "--layout",
      paramLabel = "LAYOUT",
      description = "images (default): arrays are N x H x W; frames-last: H x W x N; lines: N x W.")
  @Nullable FrameLayout layout;

  @Option(
      names = "--masks",
      paramLabel = "M",
      description =
          "Frames to a signal. Default: as many as the setup has, or 4. With --ensemble phi, 8 measures any shape.")
  @Nullable Integer masks;

  @Option(
      names = "--order",
      paramLabel = "ORDER",
      description = "mask-fastest (default): a signal's masks are consecutive; or mask-slowest.")
  @Nullable FrameOrder order;

  @Option(
      names = "--mask-axis",
      paramLabel = "NAME|none",
      description =
          "The axis of the masks, where several could be; none ignores axes and counters.")
  @Nullable String maskAxis;

  @Option(
      names = "--pattern",
      paramLabel = "PATTERN",
      description = "Group files by name, as in '{signal}_{mask}.tif'.")
  @Nullable String pattern;

  @Option(
      names = "--manifest",
      paramLabel = "CSV",
      description = "Group frames by a table: file, signal, mask [, frame, exposure, monitor].")
  @Nullable String manifest;

  @Option(
      names = "--frames",
      paramLabel = "START:STOP[:STEP]",
      description = "Use only these frames of each stack or series, counted from 0.")
  @Nullable String frames;

  @Option(
      names = "--dark",
      paramLabel = "FILE[::DATASET]",
      description = "Subtract the mean of these frames; none ignores the file's own darks.")
  @Nullable String dark;

  @Option(
      names = "--flat",
      paramLabel = "FILE[::DATASET]",
      description =
          "Divide by the mean of these frames less the dark; none ignores the file's own flats.")
  @Nullable String flat;

  @Option(
      names = "--pixel-mask",
      paramLabel = "FILE[::DATASET]",
      description =
          "Non-zero pixels are lost, beside those of the file's own mask; none ignores that.")
  @Nullable String pixelMask;

  @Option(
      names = "--gap-values",
      paramLabel = "N,...",
      description = "Values that mark a missing pixel, or none. Default: Eiger's and Pilatus's.")
  @Nullable String gapValues;

  @Option(
      names = "--ignore-gamma",
      description = "Take a picture's values as linear, whatever gamma it declares.")
  boolean ignoreGamma;

  @Option(
      names = "--exposure",
      paramLabel = "T,...|auto|PATH",
      description =
          "Divide by one exposure for each mask, by the recorded ones, or by a dataset's.")
  @Nullable String exposure;

  @Option(
      names = "--monitor",
      paramLabel = "PATH",
      description = "Divide each frame by its value in this dataset.")
  @Nullable String monitor;

  @Option(
      names = "--roi",
      paramLabel = "TOP:BOTTOM,LEFT:RIGHT",
      description = "Keep this region, as NumPy slices it.")
  @Nullable String roi;

  @Option(
      names = "--skip-corrupt-files",
      description = "Go on without the files that cannot be read, list them, and exit with 3.")
  boolean skipCorruptFiles;

  /** Returns what reconstruct reads: a table, or detector files. */
  Source source(Cli cli, List<String> typed, SolverSettings solver, boolean incremental) {
    List<Path> inputs = typed.stream().map(cli::path).toList();
    List<Path> dangling = new ArrayList<>();
    DetectorInputs.Content content =
        manifest != null
            ? DetectorInputs.Content.DETECTOR_FILES
            : DetectorInputs.contentOf(cli.hadoop(), inputs.get(0), dangling::add);
    boolean noTable =
        isGiven()
            && content == DetectorInputs.Content.OTHER
            && TableFiles.list(cli.hadoop(), inputs.get(0)).isEmpty();
    if ((content == DetectorInputs.Content.OTHER && !noTable)
        || (content == DetectorInputs.Content.BOTH && !isGiven())) {
      if (needsDetectorFiles() || inputs.size() > 1) {
        throw new UsageException(
            needsDetectorFiles()
                ? "Options such as --dark and --roi are for detector files, and %s is a table."
                    .formatted(typed.get(0))
                : "--input takes one table. Name several files of it by their folder, or by a glob in quotes.");
      }
      dangling.forEach(
          link ->
              cli.err()
                  .println(
                      "Left out "
                          + Printable.line(PathNames.show(link))
                          + ", whose symbolic link leads nowhere."));
      return new TableSource(inputs.get(0));
    }
    Setup setup = solver.setup();
    Double saturation = Double.isFinite(solver.saturation()) ? solver.saturation() : null;
    IngestSettings settings =
        settings(cli, inputs, setup.frames(), saturation, setup.fringes(), incremental);
    return new DetectorSource(inputs.get(0), settings, cli.err()::println);
  }

  boolean isGiven() {
    return masks != null || needsDetectorFiles();
  }

  /** The number of masks may also describe a table. */
  private boolean needsDetectorFiles() {
    return ignoreGamma
        || Stream.of(
                dataset, layout, order, maskAxis, pattern, manifest, frames, dark, flat, pixelMask,
                gapValues, exposure, monitor, roi)
            .anyMatch(Objects::nonNull);
  }

  /**
   * Returns the settings.
   *
   * @param setupMasks how many masks the setup has, or 0 if nothing says
   * @param fringes whether the frames are known to be phase-stepped fringes
   * @param incremental whether the user asked for that, so that incomplete signals may wait
   */
  IngestSettings settings(
      Cli cli,
      List<Path> inputs,
      int setupMasks,
      @Nullable Double saturation,
      boolean fringes,
      boolean incremental) {
    Map<Role, ArrayName> calibration = new EnumMap<>(Role.class);
    Set<Role> ignored = EnumSet.noneOf(Role.class);
    addCalibration(calibration, ignored, Role.DARK, dark, cli);
    addCalibration(calibration, ignored, Role.FLAT, flat, cli);
    addCalibration(calibration, ignored, Role.PIXEL_MASK, pixelMask, cli);
    if (saturation != null && saturation.isNaN()) {
      throw new UsageException("--saturation must be a number.");
    }
    boolean hidesClipping =
        calibration.containsKey(Role.DARK) || calibration.containsKey(Role.FLAT);
    Corrections corrections =
        new Corrections(
            layout == null ? FrameLayout.IMAGES : layout,
            crop(),
            new ValidValues.Overrides(saturation, gaps(), ignoreGamma, fringes && hidesClipping),
            ignored,
            exposure());
    return new IngestSettings(
        inputs,
        dataset,
        masks(setupMasks),
        setupMasks == 0 && masks == null && corrections.exposure().perMask().isEmpty(),
        grouping(cli),
        corrections,
        calibration,
        incremental,
        skipCorruptFiles);
  }

  Crop crop() {
    return roi == null ? Crop.NONE : Crop.parse(roi);
  }

  private int masks(int setupMasks) {
    if (masks != null && setupMasks > 0 && masks != setupMasks) {
      throw new UsageException(
          "--masks is %s, but the setup has %s. Leave it out, or give --phase-steps or --frame to match."
              .formatted(masks, setupMasks));
    }
    return masks != null ? masks : setupMasks > 0 ? setupMasks : IngestSettings.USUAL_MASKS;
  }

  private Grouping grouping(Cli cli) {
    if (Stream.of(order, pattern, manifest).filter(Objects::nonNull).count() > 1) {
      throw new UsageException(
          "--order, --pattern and --manifest each group the frames: give only one of them.");
    }
    if (maskAxis != null && (pattern != null || manifest != null)) {
      throw new UsageException(
          "--pattern and --manifest name the masks, so leave --mask-axis out.");
    }
    if (manifest != null) {
      if (frames != null) {
        throw new UsageException("--manifest lists the frames to use, so leave --frames out.");
      }
      return Grouping.byManifest(cli.path(manifest));
    }
    Slice selection =
        Slice.parse(frames == null ? ":" : frames)
            .orElseThrow(
                () ->
                    new UsageException(
                        "--frames "
                            + frames
                            + " is not a range. Give START:STOP as in NumPy, such as 0:12."));
    return pattern != null
        ? Grouping.byPattern(pattern, selection)
        : Grouping.byOrder(order == null ? FrameOrder.MASK_FASTEST : order, maskAxis, selection);
  }

  private @Nullable List<Double> gaps() {
    if (gapValues == null) {
      return null;
    }
    return gapValues.equalsIgnoreCase(NONE)
        ? List.of()
        : numbers(gapValues)
            .orElseThrow(
                () ->
                    new UsageException("--gap-values " + gapValues + " must be numbers, or none."));
  }

  private ExposureCorrection exposure() {
    List<Double> perMask = exposure == null ? List.of() : numbers(exposure).orElse(List.of());
    if (perMask.stream().anyMatch(time -> time <= 0)) {
      throw new UsageException("--exposure " + exposure + " has a value that is not above 0.");
    }
    boolean auto = "auto".equalsIgnoreCase(exposure);
    List<String> datasets =
        Stream.of(auto || !perMask.isEmpty() ? null : exposure, monitor)
            .filter(Objects::nonNull)
            .toList();
    return new ExposureCorrection(perMask, auto, datasets);
  }

  private static Optional<List<Double>> numbers(String list) {
    List<OptionalDouble> parsed =
        Arrays.stream(list.split(",", -1)).map(TypedNumber::parse).toList();
    return parsed.stream().allMatch(OptionalDouble::isPresent)
        ? Optional.of(parsed.stream().map(OptionalDouble::getAsDouble).toList())
        : Optional.empty();
  }

  private static void addCalibration(
      Map<Role, ArrayName> into, Set<Role> ignored, Role role, @Nullable String typed, Cli cli) {
    if (NONE.equalsIgnoreCase(typed)) {
      ignored.add(role);
    } else if (typed != null) {
      String[] parts = typed.split("::", 2);
      into.put(
          role, new ArrayName(cli.path(parts[0]).toString(), parts.length > 1 ? parts[1] : null));
    }
  }
}
