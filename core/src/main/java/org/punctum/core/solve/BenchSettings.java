package org.punctum.core.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.optics.OpticalAxis.EmptyFrame;
import org.punctum.core.optics.Optics;
import org.punctum.core.signal.Shape;

/** Turns the {@link Setting}s of a bench into a {@link Bench}, and back into text. */
final class BenchSettings {
  private static final List<Setting<?>> REQUIRED =
      List.of(
          Setting.APERTURE,
          Setting.ANCHOR_DISC,
          Setting.WAVELENGTH,
          Setting.FOCAL_LENGTH,
          Setting.PIXEL_PITCH,
          Setting.MODULATOR_PITCH);

  private BenchSettings() {}

  /** Returns null for any other optics. */
  static @Nullable Bench toBench(Setting.Values values) {
    if (values.get(Setting.OPTICS) != Optics.BENCH) {
      for (Setting<?> setting : Setting.BENCH) {
        if (values.given(setting) != null) {
          throw new UsageException("`" + setting.name() + "` needs `optics bench`. Add it.");
        }
      }
      return null;
    }
    String missing =
        REQUIRED.stream()
            .filter(setting -> values.given(setting) == null)
            .map(setting -> "`" + setting.name() + "`")
            .collect(Collectors.joining(", "));
    if (!missing.isEmpty()) {
      throw new UsageException("`optics bench` also needs " + missing + ".");
    }
    Bench bench =
        new Bench(
            values.get(Setting.APERTURE),
            values.get(Setting.ANCHOR_DISC).withRim(values.get(Setting.ANCHOR_LENS)),
            values.get(Setting.WAVELENGTH),
            values.get(Setting.FOCAL_LENGTH),
            values.get(Setting.MODULATOR_PITCH),
            values.get(Setting.COHERENCE_LENGTH),
            new Bench.Camera(
                values.get(Setting.PIXEL_PITCH),
                values.get(Setting.FILL_FACTOR),
                values.get(Setting.BEAMSTOP)),
            values.given(Setting.AXIS_OFFSET),
            values.get(Setting.BRACKET));
    EmptyFrame empty = values.given(Setting.EMPTY);
    if (empty != null && bench.axis() != null) {
      throw new UsageException("`empty` and `axis-offset` both place the axis. Leave one out.");
    }
    return empty == null
        ? bench
        : bench.withAxis(empty.locateAxis(bench, values.get(Setting.CENTERED)));
  }

  /** Returns each setting as it could be typed. Of an empty frame, the axis is kept. */
  static Map<String, String> describe(Bench bench) {
    Map<String, String> settings = new LinkedHashMap<>();
    Bench.Anchor disc = bench.anchor();
    Shape aperture = bench.aperture();
    settings.put(Setting.APERTURE.name(), aperture.toString());
    settings.put(Setting.ANCHOR_DISC.name(), plain(disc.row(), disc.column(), disc.radius()));
    settings.put(Setting.ANCHOR_LENS.name(), plain(disc.rim()));
    settings.put(Setting.WAVELENGTH.name(), plain(1e9 * bench.wavelength()) + "nm");
    settings.put(Setting.FOCAL_LENGTH.name(), plain(1e3 * bench.focalLength()) + "mm");
    settings.put(Setting.PIXEL_PITCH.name(), plain(1e6 * bench.camera().pitch()) + "um");
    settings.put(Setting.MODULATOR_PITCH.name(), plain(1e6 * bench.modulatorPitch()) + "um");
    settings.put(Setting.FILL_FACTOR.name(), plain(bench.camera().fill()));
    if (Double.isFinite(bench.coherenceLength())) {
      settings.put(Setting.COHERENCE_LENGTH.name(), plain(1e3 * bench.coherenceLength()) + "mm");
    }
    if (bench.camera().beamstop() > 0) {
      settings.put(Setting.BEAMSTOP.name(), plain(bench.camera().beamstop()));
    }
    OpticalAxis axis = bench.axis();
    if (axis != null) {
      settings.put(Setting.AXIS_OFFSET.name(), QualityColumn.offset(axis));
    }
    if (bench.bracket().size() > 1) {
      settings.put(
          Setting.BRACKET.name(),
          plain(bench.bracket().stream().mapToDouble(Double::doubleValue).toArray()));
    }
    return settings;
  }

  /** Twelve digits, so that one length is the same text in whichever unit it was typed. */
  private static String plain(double... numbers) {
    return Arrays.stream(numbers)
        .mapToObj(n -> new BigDecimal(n, new MathContext(12)).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(","));
  }
}
