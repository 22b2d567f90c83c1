package org.punctum.job.cli;

import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Option;

/** The gain that the Ψ masks give their anchor. */
final class AnchorGainOption {
  @Option(
      names = "--anchor-gain",
      paramLabel = "G|auto",
      description =
          "The factor on the anchor's amplitude. The default, auto, makes the anchor as strong as"
              + " the average entry it interferes with.")
  String typed = "auto";

  /** Returns the gain, or null for {@code auto}. */
  @Nullable Double value() {
    if (typed.strip().equalsIgnoreCase("auto")) {
      return null;
    }
    try {
      double gain = Double.parseDouble(typed);
      if (gain > 0 && Double.isFinite(gain)) {
        return gain;
      }
    } catch (NumberFormatException e) {
      // Refused below, in the same words.
    }
    throw new UsageException("--anchor-gain must be a positive number or auto, not " + typed + ".");
  }
}
