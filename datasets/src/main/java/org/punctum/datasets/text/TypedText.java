package org.punctum.datasets.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;

/**
 * A small text file that a person typed or a spreadsheet saved, decoded.
 *
 * @param source the file's name, for messages
 * @param readings the one reading of Unicode text, or one for each legacy code page that fits,
 *     Western European first; a caller that can tell a right reading from a wrong one tries them
 *     all. No-break spaces are plain ones in these, and as they were saved in further readings,
 *     since a file's name may really have one
 */
public record TypedText(String source, List<String> readings) {
  private static final int MAX_BYTES = 64 << 20;
  private static final Pattern OTHER_SPACE = Pattern.compile("[\\h&&[^ \\t]]");
  private static final List<String> CODE_PAGES =
      List.of(
          ("windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255"
                  + " windows-1256 windows-31j GBK x-windows-949 x-windows-950 x-MacRoman ISO-8859-1")
              .split(" ", -1));

  public static TypedText read(Configuration conf, Path path) {
    String source = PathNames.show(path);
    try {
      FileSystem files = path.getFileSystem(conf);
      files = files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
      if (files.getFileStatus(path).isDirectory()) {
        throw new PunctumException(source + " is a folder, where a text file is needed");
      }
      try (InputStream in = files.open(path)) {
        return decode(in.readNBytes(MAX_BYTES + 1), source);
      }
    } catch (FileNotFoundException e) {
      throw new PunctumException(source + " does not exist", e);
    } catch (IOException e) {
      throw new PunctumException("cannot read " + source + ": " + e.getMessage(), e);
    }
  }

  public static TypedText decode(byte[] bytes, String source) {
    if (bytes.length > MAX_BYTES) {
      throw new PunctumException(source + " is past the limit of 64 MiB for a text file");
    }
    if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new PunctumException(source + " is a workbook or an archive: save it as CSV");
    }
    List<String> readings =
        strictly(bytes, unicodeForm(bytes))
            .map(Stream::of)
            .orElseGet(() -> legacyReadings(bytes))
            .map(text -> text.startsWith("\uFEFF") ? text.substring(1) : text)
            .map(text -> text.replace("\r\n", "\n").replace('\r', '\n'))
            .distinct()
            .toList();
    if (readings.get(0).indexOf('\0') >= 0) {
      throw new PunctumException(source + " is not a text file: it holds NUL bytes");
    }
    return new TypedText(
        source,
        Stream.concat(readings.stream().map(TypedText::withPlainSpaces), readings.stream())
            .distinct()
            .toList());
  }

  /** Replaces the spaces that web pages and word processors put in, which look like any other. */
  public static String withPlainSpaces(String text) {
    return OTHER_SPACE.matcher(text).replaceAll(" ");
  }

  /** Returns the likeliest reading, without a byte-order mark and with lines ending in LF. */
  public String text() {
    return readings.get(0);
  }

  private static Stream<String> legacyReadings(byte[] bytes) {
    if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
      return Stream.of(new String(bytes, UTF_8));
    }
    return CODE_PAGES.stream()
        .filter(Charset::isSupported)
        .flatMap(page -> strictly(bytes, Charset.forName(page)).stream());
  }

  /** Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters. */
  private static Charset unicodeForm(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
      return bytes[0] == (byte) 0xFF ? UTF_16LE : UTF_16BE;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) <= bytes.length / 8) {
      return UTF_8;
    }
    return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
  }

  private static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }
}
