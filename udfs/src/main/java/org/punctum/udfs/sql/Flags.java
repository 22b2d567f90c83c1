package org.punctum.udfs.sql;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SolverSettings;

/** Reads settings written as on the command line: {@code '--optics direct --anchor 7'}. */
final class Flags {
  private static final List<String> SWITCHES = List.of("centered", "variance");
  private static final List<String> WITH_VALUE =
      List.of(
          "ensemble",
          "optics",
          "anchor",
          "phase-steps",
          "reference-intensity",
          "estimator",
          "detector-gain",
          "read-noise",
          "noise-level",
          "saturation");

  private final Map<String, String> values = new HashMap<>();

  private Flags(String text) {
    for (String flag : text.strip().split("\\s+(?=--)", -1)) {
      String[] parts = flag.split("\\s*=\\s*|\\s+", 2);
      String name = parts[0].startsWith("--") ? parts[0].substring(2) : "";
      boolean known = (parts.length == 1 ? SWITCHES : WITH_VALUE).contains(name);
      if (!known && !flag.isEmpty()) {
        throw new UsageException(
            "Cannot read the option '%s'. The SQL functions take --%s, and with a value --%s."
                .formatted(flag, String.join(", --", SWITCHES), String.join(", --", WITH_VALUE)));
      }
      if (values.put(name, parts[parts.length - 1]) != null) {
        throw new UsageException("The option --" + name + " is given twice.");
      }
    }
  }

  static SolverSettings parse(String text) {
    Flags flags = new Flags(text);
    return new SolverSettings(
        flags.setup(),
        flags.choice("estimator", Estimator.ALGEBRAIC),
        flags.get("detector-gain", Double::valueOf, 1.0),
        flags.get("read-noise", Double::valueOf, 0.0),
        flags.optionalNumber("noise-level"),
        flags.get("saturation", Double::valueOf, Double.POSITIVE_INFINITY),
        flags.values.containsKey("variance"));
  }

  private Setup setup() {
    return new Setup(
        choice("ensemble", Ensemble.PSI),
        choice("optics", Optics.FOURIER),
        get("anchor", Long::valueOf, 0L),
        values.containsKey("centered"),
        get("phase-steps", Flags::steps, MaskSet.paper()),
        optionalNumber("reference-intensity"));
  }

  private static MaskSet steps(String typed) {
    return typed.equalsIgnoreCase("auto")
        ? MaskSet.unknownSteps()
        : MaskSet.phaseSteps(
            Arrays.stream(typed.split(",", -1)).mapToDouble(Double::parseDouble).toArray());
  }

  private @Nullable Double optionalNumber(String name) {
    return values.containsKey(name) ? get(name, Double::valueOf, 0.0) : null;
  }

  private <E extends Enum<E>> E choice(String name, E otherwise) {
    Class<E> type = otherwise.getDeclaringClass();
    return get(name, typed -> Enum.valueOf(type, typed.toUpperCase(Locale.ROOT)), otherwise);
  }

  private <T> T get(String name, Function<String, T> parser, T otherwise) {
    String typed = values.get(name);
    try {
      return typed == null ? otherwise : parser.apply(typed);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--%s cannot be '%s'. See 'punctum reconstruct --help'.".formatted(name, typed));
    }
  }
}
