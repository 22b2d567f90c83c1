package org.punctum.datasets.detector.cbf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SampleType.Kind;
import org.punctum.datasets.detector.array.SingleArrayFile;

/**
 * The Crystallographic Binary File, as Pilatus and Eiger detectors write it: a text header, and one
 * binary section with a MIME header.
 */
public final class CbfFile {
  private static final String BOUNDARY = "--CIF-BINARY-FORMAT-SECTION--";
  private static final String DATA_MARK = "\f\u001A\u0004\u00D5";
  private static final int MAX_TEXT = 1 << 22;
  private static final Pattern CONVERSION = Pattern.compile("(?i)conversions\\s*=\\s*\"?([\\w-]+)");
  private static final Pattern TYPE =
      Pattern.compile("(?i)(un)?signed (8|16|32|64)-bit (integer|real IEEE)");
  private static final String REMEDY = "Convert it with 'cif2cbf -c byte_offset -e none'.";

  private final ByteSource file;
  private final String text;
  private final String mime;
  private final long start;
  private final long length;

  private CbfFile(ByteSource file) {
    this.file = file;
    String head = textFrom(0, DATA_MARK);
    int section = head.indexOf(BOUNDARY);
    if (section < 0) {
      throw FileFault.truncated("it has no binary section");
    }
    int mark = head.indexOf(DATA_MARK, section);
    text = head.substring(0, section);
    mime = head.substring(section, mark < 0 ? head.length() : mark);
    String encoding = field("Content-Transfer-Encoding").orElse("BINARY");
    if (mime.contains("X-Binary-Size") && !encoding.equalsIgnoreCase("BINARY")) {
      throw FileFault.unsupported("the CBF encoding " + encoding, REMEDY);
    }
    if (mark < 0) {
      throw FileFault.truncated("its binary section has no data");
    }
    start = (long) mark + DATA_MARK.length();
    length = number("X-Binary-Size");
    file.requireRange(start, length);
    if (textFrom(start + length, DATA_MARK).contains(DATA_MARK)) {
      throw FileFault.unsupported("several binary sections", "Save each as a file of its own.");
    }
  }

  public static boolean matches(ByteSource file) {
    return file.has(0, "###CBF") || file.has(0, "###_CRYSTALLOGRAPHIC_BINARY_FILE");
  }

  public static ArrayFile open(ByteSource file) {
    return new SingleArrayFile("CBF", new CbfFile(file).recording());
  }

  private Recording recording() {
    Matcher named = CONVERSION.matcher(mime);
    String conversion = named.find() ? named.group(1) : "x-CBF_NONE";
    boolean offsets = conversion.equalsIgnoreCase("x-CBF_BYTE_OFFSET");
    if (!offsets && !conversion.equalsIgnoreCase("x-CBF_NONE")) {
      throw FileFault.unsupported("the CBF compression " + conversion, REMEDY);
    }
    SampleType type = type(offsets);
    long[] shape = shape();
    ByteSource.requirePlausible(shape, type, length);
    long count = Box.volume(shape);
    FileFault.check(
        (offsets ? type.isInteger() && count <= length : count * type.bytes() == length)
            && field("X-Binary-Number-of-Elements").map(Long::parseLong).orElse(count) == count,
        "its data do not fit its shape and type");
    ChunkedArray.Loader loader =
        (cell, into) -> {
          Bytes stored = offsets ? file.files().scratch() : into;
          file.read(start, length, stored);
          verify(stored);
          if (offsets) {
            undoByteOffsets(stored, (int) count, type.bytes(), into);
          }
          return true;
        };
    return new Recording(
        "",
        new ChunkedArray(file, shape, shape, type, 0, loader),
        Recording.Axes.GREY,
        offsets ? "byte offset" : "none",
        metadata(type));
  }

  /** Gaps are −1 and bad pixels −2, and programs mark what they exclude with lower numbers. */
  private DetectorMetadata metadata(SampleType type) {
    return new DetectorMetadata() {
      @Override
      public OptionalDouble saturation() {
        return comment("Count_cutoff");
      }

      @Override
      public Optional<Interval> gapValues() {
        return Optional.of(new Interval(-Double.MAX_VALUE, -1)).filter(all -> type.isInteger());
      }

      @Override
      public OptionalDouble exposure(long frame) {
        return comment("Exposure_time");
      }
    };
  }

  private OptionalDouble comment(String key) {
    Matcher line = Pattern.compile("# " + key + ":? +(\\S+)").matcher(text);
    return line.find() ? TypedNumber.parse(line.group(1)) : OptionalDouble.empty();
  }

  private long[] shape() {
    long columns = number("X-Binary-Size-Fastest-Dimension");
    long rows = field("X-Binary-Size-Second-Dimension").map(Long::parseLong).orElse(1L);
    long frames = field("X-Binary-Size-Third-Dimension").map(Long::parseLong).orElse(1L);
    return frames > 1 ? new long[] {frames, rows, columns} : new long[] {rows, columns};
  }

  /** Differences are little-endian, whatever the header says of the elements. */
  private SampleType type(boolean offsets) {
    String name = field("X-Binary-Element-Type").orElse("unsigned 32-bit integer");
    Matcher parts = TYPE.matcher(name);
    if (!parts.matches()) {
      throw FileFault.unsupported("the CBF element type '" + name + "'", "Save integers or reals.");
    }
    Kind whole = parts.group(1) == null ? Kind.SIGNED : Kind.UNSIGNED;
    return new SampleType(
        parts.group(3).equalsIgnoreCase("integer") ? whole : Kind.FLOAT,
        Integer.parseInt(parts.group(2)) / Byte.SIZE,
        !offsets && field("X-Binary-Element-Byte-Order").orElse("").equalsIgnoreCase("BIG_ENDIAN"));
  }

  private void verify(Bytes stored) {
    field("Content-MD5")
        .ifPresent(
            stated -> {
              MessageDigest md5 = DigestUtils.getMd5Digest();
              md5.update(stored.buffer());
              FileFault.check(
                  Base64.getEncoder().encodeToString(md5.digest()).equals(stated),
                  "its data fail their MD5 checksum");
            });
  }

  /**
   * Each value is the previous one plus a difference of one byte. The lowest number of a width
   * means that the difference follows in twice that width. Sums wrap around in the element's type.
   */
  private static void undoByteOffsets(Bytes stored, int count, int bytes, Bytes into) {
    ByteBuffer in = stored.buffer().order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer out = ByteBuffer.wrap(into.resize((long) count * bytes)).order(in.order());
    long value = 0;
    for (int i = 0; i < count; i++) {
      long difference = in.get();
      if (difference == Byte.MIN_VALUE) {
        difference = in.getShort();
        if (difference == Short.MIN_VALUE) {
          difference = in.getInt();
          if (difference == Integer.MIN_VALUE) {
            difference = in.getLong();
          }
        }
      }
      value += difference;
      if (bytes == Integer.BYTES) {
        out.putInt(i * bytes, (int) value);
      } else {
        into.put(i * bytes, value, bytes, false);
      }
    }
    FileFault.check(!in.hasRemaining(), "it holds more values than its shape");
  }

  /** Returns the text from a position on, at least as far as a mark if that comes soon enough. */
  private String textFrom(long position, String mark) {
    long left = file.size() - position;
    for (long size = 1 << 13; ; size *= 8) {
      String found = new String(file.read(position, Math.min(size, left)).array(), ISO_8859_1);
      if (found.contains(mark) || size >= Math.min(left, MAX_TEXT)) {
        return found;
      }
    }
  }

  private long number(String key) {
    return Long.parseLong(
        field(key).orElseThrow(() -> FileFault.unsupported("a header without " + key, REMEDY)));
  }

  private Optional<String> field(String key) {
    Matcher line = Pattern.compile("(?im)^" + key + ":[ \t]*\"?([^\"\r\n]*)").matcher(mime);
    return line.find() ? Optional.of(line.group(1).strip()) : Optional.empty();
  }
}
