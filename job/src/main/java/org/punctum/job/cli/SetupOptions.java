package org.punctum.job.cli;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.datasets.masks.MaskTable;
import org.punctum.datasets.text.Sheet;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** The options that say how frames are taken. */
final class SetupOptions {
  @Option(
      names = "--ensemble",
      paramLabel = "psi|phi",
      description = "Pair each entry with one anchor (psi, the default) or with the next (phi).")
  Ensemble ensemble = Ensemble.PSI;

  @Option(
      names = "--optics",
      paramLabel = "fourier|direct|reference",
      description = "A lens (the default), none, or a reference beam from outside the signal.")
  Optics optics = Optics.FOURIER;

  @Option(
      names = "--anchor",
      paramLabel = "INDEX",
      description = "The anchor's row-major index, from 0. Default: 0.")
  long anchor;

  @Option(
      names = "--centered",
      description = "The zero frequency is in the middle of each frame, as after fftshift.")
  boolean centered;

  @Option(
      names = "--reference-intensity",
      paramLabel = "I",
      description = "The intensity of the reference or anchor alone, in the frames' units.")
  @Nullable Double referenceIntensity;

  @ArgGroup @Nullable Masks masks;

  /** The two alternatives to the paper's masks. */
  static final class Masks {
    @Option(
        names = "--phase-steps",
        paramLabel = "DEGREES,...|auto",
        description = "Three or more steps of the reference's phase, or auto to estimate them.")
    @Nullable String phaseSteps;

    @Option(
        names = "--frame",
        paramLabel = "FILE",
        description = "A table of measured masks, as punctum calibrate writes.")
    @Nullable String frame;
  }

  Setup toSetup(Cli cli) {
    return new Setup(ensemble, optics, anchor, centered, maskSet(cli), referenceIntensity);
  }

  private MaskSet maskSet(Cli cli) {
    if (masks != null && masks.frame != null) {
      return MaskTable.read(cli.hadoop(), cli.path(masks.frame));
    }
    return masks != null && masks.phaseSteps != null ? steps(masks.phaseSteps) : MaskSet.paper();
  }

  /** Semicolons part the steps where there are any, which frees the comma to mark decimals. */
  private static MaskSet steps(String typed) {
    if (typed.strip().equalsIgnoreCase("auto")) {
      return MaskSet.unknownSteps();
    }
    String[] steps = typed.strip().split(typed.contains(";") ? ";" : "\\s*,\\s*|\\s+", -1);
    return MaskSet.phaseSteps(Arrays.stream(steps).mapToDouble(SetupOptions::degrees).toArray());
  }

  private static double degrees(String step) {
    return Sheet.parseNumber(step.replace("°", ""))
        .orElseThrow(
            () ->
                new UsageException(
                    "--phase-steps takes degrees, such as 0,90,180,270, or auto; \""
                        + step
                        + "\" is not a number."));
  }
}
