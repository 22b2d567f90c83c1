package org.punctum.job.reconstruct;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.punctum.datasets.store.ForgetfulDisk;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/**
 * An archive that grows file by file, and its result. Signal s is the real line (v, s, 3), where v
 * is the version of its data. The frames come from the formula, so no simulator is involved.
 */
final class Nights {
  static final List<String> SETUP =
      List.of("--optics", "reference", "--phase-steps", "0,90,180,270");

  /** The intensity |x + exp(iδ)|² of a real x. */
  private static final String FRAMES =
      """
      select s as signal_id, m as mask,
        [(1 + x * x + 2 * x * cos(pi() / 2 * (m - 1)))::float for x in [%d, s, 3]] as intensity,
        1 as height, 3 as width
      from range(1, 21) t(s), range(1, 5) u(m)
      """;

  private static final int NPY_HEADER = 128;

  final Path archive;
  final Path result;
  int version = 1;
  private long clock = 1_700_000_000_000L;

  Nights(Path folder) throws IOException {
    archive = Files.createDirectories(folder.resolve("archive"));
    result = Files.createDirectories(folder.resolve("results")).resolve("result");
  }

  /** Writes the rows that meet a condition to a file of the archive. */
  Path deliver(String name, String where) throws IOException {
    return deliver(name, "*", where);
  }

  Path deliver(String name, String columns, String where) throws IOException {
    Path file = archive.resolve(name + ".parquet");
    DuckDb.write(
        "select %s from (%s) where %s order by 1, 2"
            .formatted(columns, FRAMES.formatted(version), where),
        file);
    return touch(file);
  }

  /** Writes some masks of some signals to an NPY file. Here a signal is the image (v, s; 3, 3). */
  Path expose(String name, List<Integer> masks, int... signals) throws IOException {
    List<float[]> frames = new ArrayList<>();
    for (int signal : signals) {
      for (int mask : masks) {
        float three = intensity(3, mask);
        frames.add(new float[] {intensity(version, mask), intensity(signal, mask), three, three});
      }
    }
    return writeNpy(archive.resolve(name), frames);
  }

  static float intensity(int x, int mask) {
    return (float) (1 + x * x + 2 * x * new int[] {1, 0, -1, 0}[mask - 1]);
  }

  /** Writes frames of 2×2. */
  Path writeNpy(Path file, List<float[]> frames) throws IOException {
    String header =
        "{'descr': '<f4', 'fortran_order': False, 'shape': (%s, 2, 2), }".formatted(frames.size());
    ByteBuffer npy =
        ByteBuffer.allocate(NPY_HEADER + 4 * frames.size() * Float.BYTES).order(LITTLE_ENDIAN);
    npy.put((byte) 0x93).put("NUMPY\1\0".getBytes(US_ASCII)).putShort((short) 118);
    npy.put("%-117s\n".formatted(header).getBytes(US_ASCII));
    frames.forEach(npy.asFloatBuffer()::put);
    Files.createDirectories(file.getParent());
    return touch(Files.write(file, npy.array()));
  }

  Path touch(Path file) throws IOException {
    return Files.setLastModifiedTime(file, FileTime.fromMillis(clock += 1000));
  }

  /** Spoils the header of the first page of intensities, which the footer does not reveal. */
  static void corruptPixels(Path file) throws IOException {
    String page =
        "select data_page_offset from parquet_metadata(%s) where path_in_schema like 'intensity%%'";
    int at = (int) DuckDb.number(page.formatted(DuckDb.quote(file)));
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, at, at + 8, (byte) -1);
    Files.write(file, bytes);
  }

  Commands.Outcome reconstruct(Object... options) {
    return Commands.run(
        "reconstruct", "--input", archive, "--output", result, SETUP, List.of(options));
  }

  Commands.Outcome reconstruct(ForgetfulDisk disk, Object... options) throws IOException {
    Path config = Files.write(archive.resolveSibling("disk.properties"), disk.config());
    return reconstruct(Stream.concat(Stream.of(options), Stream.of("--config", config)).toArray());
  }

  JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(result.resolve("_summary.json").toFile());
  }

  /** Returns "1:v2 2:rejected" and so on, having checked that each signal stands once, right. */
  String signals() {
    Map<Long, String> signals = new TreeMap<>();
    images()
        .forEach(
            (id, image) ->
                signals.put(Long.valueOf(id), image.equals("rejected") ? id + ":rejected" : image));
    signals.forEach((id, image) -> assertThat(image).startsWith(id + ":"));
    return String.join(" ", signals.values());
  }

  /** Returns "1:v2" or "rejected" by id, from the pixels, having checked that no id comes twice. */
  Map<String, String> images() {
    String sql =
        """
        select coalesce(signal_id::varchar, 'null') as id, status, re, im
        from %s q full join %s s using (signal_id)
        """;
    Map<String, String> images = new TreeMap<>();
    for (Map<String, Object> row :
        DuckDb.query(sql.formatted(table("quality"), table("signals")))) {
      assertThat(images).doesNotContainKey((String) row.get("id"));
      assertThat(row.get("re") == null)
          .as("%s", row)
          .isEqualTo(row.get("status").equals("rejected"));
      images.put(
          (String) row.get("id"),
          row.get("re") == null
              ? "rejected"
              : image((List<?>) row.get("re"), (List<?>) row.get("im")));
    }
    return images;
  }

  /** Returns the same of each exported NPY file. */
  List<String> exported() throws IOException {
    List<String> images = new ArrayList<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(result.resolve("export"), "*.npy")) {
      for (Path file : files) {
        ByteBuffer npy = ByteBuffer.wrap(Files.readAllBytes(file)).order(LITTLE_ENDIAN);
        npy.position(10 + npy.getShort(8));
        List<Float> re = new ArrayList<>();
        List<Float> im = new ArrayList<>();
        while (npy.hasRemaining()) {
          re.add(npy.getFloat());
          im.add(npy.getFloat());
        }
        images.add(image(re, im));
      }
    }
    return images;
  }

  String table(String name) {
    return DuckDb.table(result.resolve(name));
  }

  /** Returns the time of each file of the result but its summary. */
  Map<Path, FileTime> files() throws IOException {
    Map<Path, FileTime> times = new TreeMap<>();
    try (Stream<Path> all = Files.walk(result)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        times.put(file, Files.getLastModifiedTime(file));
      }
    }
    times.remove(result.resolve("_summary.json"));
    return times;
  }

  private static String image(List<?> re, List<?> im) {
    long version = Math.round(((Number) re.get(0)).doubleValue());
    long signal = Math.round(((Number) re.get(1)).doubleValue());
    assertThat(re).hasSizeBetween(3, 4);
    for (int i = 0; i < re.size(); i++) {
      double expected = (double) (i == 0 ? version : i == 1 ? signal : 3);
      double error =
          Math.hypot(
              ((Number) re.get(i)).doubleValue() - expected, ((Number) im.get(i)).doubleValue());
      assertThat(error).as("error of %s + i %s", re, im).isLessThan(1e-4);
    }
    return signal + ":v" + version;
  }
}
