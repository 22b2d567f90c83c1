package org.punctum.datasets.detector.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;

/**
 * What a picture declares about the relation of its values to the light.
 *
 * @param toLinear undoes the curve, on a scale from 0 to 1
 * @param note what the user is told
 */
record ToneCurve(@Nullable DoubleUnaryOperator toLinear, String note) {
  private static final String UNDONE =
      ", which is undone unless you give --ignore-gamma. Do so if the values are linear.";
  private static final String KEPT =
      ", which is not undone. Its values may not be linear in the light.";

  /** IEC 61966-2-1. */
  private static final ToneCurve SRGB =
      new ToneCurve(
          value -> value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4),
          "declares the gamma curve of sRGB" + UNDONE);

  static final ToneCurve PROFILE = new ToneCurve(null, "has a colour profile with a gamma" + KEPT);

  private static final ToneCurve PHOTOGRAPH =
      new ToneCurve(null, "is a photograph, to which a camera applies a gamma" + KEPT);

  /** Returns the curve by which the light is the value to this power, unless that is 1. */
  static Optional<ToneCurve> ofGamma(double gamma) {
    FileFault.check(gamma >= 0.1 && gamma <= 10, "it declares an impossible gamma");
    String shown =
        BigDecimal.valueOf(gamma).round(new MathContext(3)).stripTrailingZeros().toPlainString();
    return Optional.of(
            new ToneCurve(value -> Math.pow(value, gamma), "declares a gamma of " + shown + UNDONE))
        .filter(curve -> gamma != 1);
  }

  /** Reads the chunks before the pixels. Beside the others, gAMA is only their approximation. */
  static Optional<ToneCurve> ofPng(ByteSource file) {
    Map<String, Long> chunks = new HashMap<>();
    for (long at = 8; !file.has(at + 4, "IDAT"); ) {
      String type = new String(file.read(at + 4, 4).array(), ISO_8859_1);
      if (type.matches("sRGB|gAMA|iCCP|cICP")) {
        chunks.put(type, at + 8);
      }
      at += 12 + Integer.toUnsignedLong(file.read(at, 4).order(ByteOrder.BIG_ENDIAN).getInt());
    }
    if (chunks.containsKey("sRGB")) {
      return Optional.of(SRGB);
    }
    Long gamma = chunks.get("gAMA");
    int exponent = gamma == null ? 0 : Integer.reverseBytes(file.read(gamma, 4).getInt());
    // The exponent is the encoder's, in units of 1e-5. Zero means nothing.
    return exponent != 0
        ? ofGamma(1e5 / exponent)
        : Optional.of(PROFILE)
            .filter(curve -> chunks.containsKey("iCCP") || chunks.containsKey("cICP"));
  }

  /** Reads the application segments, which come first. */
  static Optional<ToneCurve> ofJpeg(ByteSource file) {
    for (long at = 2; at + 4 <= file.size(); ) {
      ByteBuffer segment = file.read(at, 4).order(ByteOrder.BIG_ENDIAN);
      if (segment.getChar() < 0xFFE0) {
        break;
      }
      if (file.has(at + 4, "Exif\0") || file.has(at + 4, "ICC_PROFILE\0")) {
        return Optional.of(file.has(at + 4, "Exif") ? PHOTOGRAPH : PROFILE);
      }
      at += 2 + segment.getChar();
    }
    return Optional.empty();
  }

  /** Returns what undoes the curve and keeps the largest value as it is. */
  Optional<DoubleUnaryOperator> upTo(double largest) {
    return Optional.ofNullable(toLinear)
        .map(curve -> value -> largest * curve.applyAsDouble(value / largest));
  }
}
