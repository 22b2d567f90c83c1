package org.punctum.datasets.detector.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.DetectorMetadata.Interval;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.codec.Codec;
import org.punctum.datasets.detector.npy.NpyFile;

/**
 * One block of an EDF file: a header of {@code key = value ;} between braces, and then data.
 *
 * @param fields the header's fields that matter here, by their keys in lower case
 * @param start where the data begin
 */
record EdfBlock(ByteSource file, Map<String, String> fields, long start) {
  private static final int MAX_HEADER = 1 << 20;
  private static final Pattern END = Pattern.compile("}\r?\n");
  private static final Pattern KEPT =
      Pattern.compile(
          "dim_\\d|size|data(type|valueoffset|rasterconfiguration)|byteorder|compression|d?dummy"
              + "|count_time|exposuretime|edf_(binary(size|filename)|data(blockid|formatversion))");
  private static final Map<String, String> TYPES =
      Map.of(
          "i1", "signed(byte|8)",
          "u1", "unsigned(byte|8)",
          "i2", "signed(short(integer)?|16)",
          "u2", "unsigned(short(integer)?|16)",
          "i4", "signed(integer|long|32)",
          "u4", "unsigned(integer|long|32)",
          "i8", "signed64",
          "u8", "unsigned64",
          "f4", "float(value|ieee32|32)?",
          "f8", "double(value|ieee64)?|float(ieee)?64");

  /** Reads the header at a position, unless only padding is left. */
  static Optional<EdfBlock> at(ByteSource file, long position, Map<String, String> defaults) {
    long left = file.size() - position;
    for (long size = 1024; ; size *= 4) {
      String text = new String(file.read(position, Math.min(size, left)).array(), ISO_8859_1);
      if (size >= left && text.trim().isEmpty()) {
        return Optional.empty();
      }
      Matcher end = END.matcher(text);
      if (end.find()) {
        String header = text.substring(0, end.start()).trim();
        FileFault.check(header.startsWith("{"), "no header begins at byte " + position);
        Map<String, String> fields = new HashMap<>(defaults);
        addFields(header.substring(1), fields);
        return Optional.of(new EdfBlock(file, Map.copyOf(fields), position + end.end()));
      }
      if (size >= left) {
        throw FileFault.truncated("the header at byte " + position + " has no end");
      }
      FileFault.check(size < MAX_HEADER, "the header at byte " + position + " has no end");
    }
  }

  private static void addFields(String header, Map<String, String> fields) {
    for (String line : header.split("[;\n]", -1)) {
      String[] pair = line.split("=", 2);
      String key = pair[0].trim().toLowerCase(Locale.ROOT);
      if (pair.length == 2 && KEPT.matcher(key).matches()) {
        fields.put(key, pair[1].trim());
      }
    }
  }

  /** Returns whether the header only gives defaults for the blocks that follow. */
  boolean isGeneral() {
    return fields.containsKey("edf_dataformatversion") && end() == start;
  }

  /** Returns whether the values are the uncertainties of another block's. */
  boolean isError() {
    return text("edf_datablockid").contains(".error");
  }

  long end() {
    String size = fields.getOrDefault("edf_binarysize", fields.get("size"));
    if (size == null) {
      return start + (fields.containsKey("edf_dataformatversion") ? 0 : plainBytes());
    }
    file.requireRange(start, Long.parseLong(size));
    return start + Long.parseLong(size);
  }

  long[] shape() {
    FileFault.check(fields.containsKey("dim_1"), "a header has no Dim_1");
    long[] shape =
        IntStream.iterate(9, axis -> axis > 0, axis -> axis - 1)
            .filter(axis -> fields.containsKey("dim_" + axis))
            .mapToLong(axis -> Long.parseLong(text("dim_" + axis)))
            .toArray();
    int first = 0;
    while (shape.length - first > 2 && shape[first] == 1) {
      first++;
    }
    return Arrays.copyOfRange(shape, first, shape.length);
  }

  SampleType type() {
    String order = text("byteorder");
    FileFault.check(fields.containsKey("datatype"), "a header has no DataType");
    FileFault.check(order.matches("((low|high)bytefirst)?"), "its byte order is " + order);
    // The format's default is the high byte first.
    String sign = order.startsWith("low") ? "<" : ">";
    return TYPES.entrySet().stream()
        .filter(type -> text("datatype").matches(type.getValue()))
        .flatMap(type -> NpyFile.type(sign + type.getKey()).stream())
        .findFirst()
        .orElseThrow(() -> unsupported("the EDF data type " + fields.get("datatype")));
  }

  Codec codec() {
    String name = text("compression");
    if (name.isEmpty() || name.startsWith("no") || name.startsWith("un")) {
      return Codec.NONE;
    }
    return switch (name.replace("compression", "")) {
      case "gzip", "gz" -> Codec.GZIP;
      case "z", "zlib" -> Codec.ZLIB;
      case "bz", "bz2", "bzip2" -> Codec.BZIP2;
      default -> throw unsupported("the EDF compression " + fields.get("compression"));
    };
  }

  OptionalDouble number(String key) {
    return TypedNumber.parse(text(key).split("\\s", 2)[0]);
  }

  /** Returns the values that mark a missing pixel. A dummy of zero means that there are none. */
  Optional<Interval> dummies() {
    double dummy = number("dummy").orElse(0);
    double tolerance = Math.max(number("ddummy").orElse(0), Math.ulp((float) dummy));
    return Optional.of(new Interval(dummy - tolerance, dummy + tolerance))
        .filter(dummies -> Math.abs(dummy) > tolerance);
  }

  StoredArray array() {
    if (fields.containsKey("edf_binaryfilename")) {
      throw unsupported("EDF data in a file of their own");
    }
    if (number("datarasterconfiguration").orElse(1) != 1) {
      throw unsupported("the EDF raster configuration " + text("datarasterconfiguration"));
    }
    long[] shape = shape();
    long stored = end() - start;
    long plain = plainBytes();
    Codec codec = codec();
    if (codec == Codec.NONE) {
      // Some writers count the header in the size. A block twice as long has another type or shape.
      FileFault.check(
          stored >= plain && stored < Math.max(2 * plain, plain + 4096),
          "a block's size does not fit its shape and type");
      return ChunkedArray.contiguous(file, start, shape, type(), ChunkedArray.PLAIN_CHUNK_BYTES);
    }
    ChunkedArray.Loader loader =
        (cell, into) -> {
          file.read(start, stored, file.files().scratch());
          codec.decode(file.files().scratch(), into, plain + 1);
          FileFault.check(into.length() == plain, "a compressed block has the wrong size");
          return true;
        };
    return new ChunkedArray(file, shape, shape, type(), 0, loader);
  }

  private long plainBytes() {
    ByteSource.requirePlausible(shape(), type(), file.size());
    return Box.volume(shape()) * type().bytes();
  }

  private String text(String key) {
    return fields.getOrDefault(key, "").toLowerCase(Locale.ROOT);
  }

  private static FileFault unsupported(String feature) {
    return FileFault.unsupported(feature, "Save it as a plain EDF file, with FabIO for example.");
  }
}
