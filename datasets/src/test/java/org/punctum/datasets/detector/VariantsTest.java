package org.punctum.datasets.detector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.Window.Content;
import org.punctum.testkit.Python;
import org.punctum.testkit.SharedFiles;

/** Compares our readers with the libraries that write each format, and fuzzes them. */
class VariantsTest {
  private static final int TRIALS = Integer.getInteger("fuzz.trials", 12);

  @TempDir static Path folder;
  private static List<String[]> rows;

  @BeforeAll
  static void writeVariants() throws Exception {
    if (!Files.isExecutable(Path.of("/usr/bin/tiffcp"))) {
      SharedFiles.skipUnlessRequired("tiffcp from libtiff-tools");
    }
    try (InputStream script = VariantsTest.class.getResourceAsStream("variants.py")) {
      Path recent = Path.of(VariantsTest.class.getResource("recent").toURI());
      Python.run(new String(script.readAllBytes(), UTF_8), folder, recent);
    }
    rows =
        Files.readAllLines(folder.resolve("index.tsv")).stream()
            .map(row -> row.split("\t"))
            .toList();
    assertThat(rows).hasSizeGreaterThan(550);
  }

  @TestFactory
  Stream<DynamicTest> readsWhatTheWriterWrote() {
    return IntStream.range(0, rows.size())
        .mapToObj(number -> dynamicTest(String.join(" ", rows.get(number)), () -> compare(number)));
  }

  private static void compare(int number) throws IOException {
    String[] row = rows.get(number);
    byte[] stored = Files.readAllBytes(folder.resolve(number + ".values"));
    double[] real = new double[stored.length / 16];
    double[] imaginary = new double[real.length];
    ByteBuffer.wrap(stored).asDoubleBuffer().get(real).get(imaginary);
    try (DetectorFile file = Samplers.open(folder.resolve(row[0]))) {
      StoredArray array = file.recording(dataset(row), Role.FRAMES).array();
      array.requireSources();
      assertThat(Box.show(array.shape())).isEqualTo(row[2]);
      assertThat(array.type().dtype()).isEqualTo(row[3]);
      assertThat(Arrays.mismatch(Samplers.all(array, Content.STORED), real)).isEqualTo(-1);
      assertThat(Arrays.mismatch(Samplers.all(array, Content.IMAGINARY), imaginary)).isEqualTo(-1);
      compareRandomBox(array, real, new Random(number), Precision.DOUBLE);
      compareRandomBox(array, real, new Random(-number), Precision.FLOAT);
    }
  }

  private static void compareRandomBox(
      StoredArray array, double[] whole, Random random, Precision precision) {
    long[] shape = array.shape();
    long[] start = Arrays.stream(shape).map(random::nextLong).toArray();
    int[] count = new int[shape.length];
    Arrays.setAll(count, axis -> 1 + (int) random.nextLong(shape[axis] - start[axis]));
    double[] values = Samplers.box(array, new Box(start, count), Content.STORED, precision);
    long[] sides = Arrays.stream(count).asLongStream().toArray();
    double[] expected = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      long[] index = Box.unravel(i, sides, sides.length);
      long position = 0;
      for (int axis = 0; axis < shape.length; axis++) {
        position = position * shape[axis] + start[axis] + index[axis];
      }
      expected[i] =
          precision == Precision.FLOAT ? (float) whole[(int) position] : whole[(int) position];
    }
    assertThat(Arrays.mismatch(values, expected)).isEqualTo(-1);
  }

  @Test
  void linksAreFollowedOnTheFileSystemOfTheirFile() {
    Configuration conf = new Configuration();
    conf.set("fs.viewfs.mounttable.archive.link./beamline", folder.toUri().toString());
    for (String name : List.of("master-latest.h5::/entry/data", "virtual-earliest.h5::/numbered")) {
      String[] parts = name.split("::", 2);
      var remote = new org.apache.hadoop.fs.Path("viewfs://archive/beamline/" + parts[0]);
      try (DetectorFile file = DetectorFile.open(conf, remote);
          DetectorFile local = Samplers.open(folder.resolve(parts[0]))) {
        assertThat(file.linkedFiles())
            .isNotEmpty()
            .allMatch(path -> path.toString().startsWith("viewfs:"));
        assertThat(Samplers.all(file.recording(parts[1], Role.FRAMES).array(), Content.MEASURED))
            .isEqualTo(
                Samplers.all(local.recording(parts[1], Role.FRAMES).array(), Content.STORED));
      }
    }
  }

  @Test
  void whatWasNeverWrittenIsLostNotZero() {
    for (String dataset : List.of("never-written", "no-chunks", "first-gzip-holes")) {
      assertThat(firstValue("layouts-latest.h5", dataset, 0)).isNaN();
    }
    assertThat(firstValue("virtual-latest.h5", "modules", 4)).isNotNaN();
    assertThat(firstValue("virtual-latest.h5", "modules", 5)).isNaN();
  }

  private static double firstValue(String name, String dataset, int position) {
    try (DetectorFile file = Samplers.open(folder.resolve(name))) {
      return file.recording(dataset, Role.FRAMES).array().valueAt(position);
    }
  }

  /** Damages each variant where its reader looks. Only a message that names the file may result. */
  @TestFactory
  Stream<DynamicTest> damageGivesValuesOrAMessage() {
    return IntStream.range(0, rows.size())
        .filter(number -> !rows.get(number)[0].matches("large.*|blosc.h5") || number % 4 == 0)
        .mapToObj(number -> dynamicTest(String.join(" ", rows.get(number)), () -> fuzz(number)));
  }

  private static void fuzz(int number) throws IOException {
    String[] row = rows.get(number);
    Path original = folder.resolve(row[0]);
    Path damaged = folder.resolve("damaged-" + row[0]);
    List<Path> files = copy(original, damaged);
    Random random = new Random(number);
    for (int trial = 0; trial < TRIALS; trial++) {
      Path file = files.get(files.size() == 1 ? 0 : random.nextInt(files.size()));
      byte[] sound = Files.readAllBytes(file);
      Files.write(file, damage(sound, random));
      assertTimeoutPreemptively(
          Duration.ofMinutes(1), () -> readSome(damaged, dataset(row)), "trial " + trial);
      Files.write(file, sound);
    }
  }

  /** Copies a file or a store. Returns the files, a store's metadata several times. */
  private static List<Path> copy(Path from, Path to) throws IOException {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> walk = Files.walk(from)) {
      for (Path part : walk.filter(Files::isRegularFile).sorted().toList()) {
        Path copy = to.resolve(from.relativize(part));
        Files.createDirectories(copy.getParent());
        Files.copy(part, copy, StandardCopyOption.REPLACE_EXISTING);
        boolean metadata = part.getFileName().toString().matches("\\.z.*|zarr.json");
        files.addAll(Collections.nCopies(metadata ? 8 : 1, copy));
      }
    }
    return files;
  }

  private static byte[] damage(byte[] sound, Random random) {
    if (random.nextInt(10) == 0) {
      return Arrays.copyOf(sound, random.nextInt(sound.length));
    }
    byte[] bytes = sound.clone();
    int[] extremes = {0, 1, 0x7F, 0x80, 0xFF, random.nextInt()};
    for (int left = 1 + random.nextInt(3 + sound.length / 1000); left > 0; left--) {
      int at = random.nextInt(random.nextInt(8) == 0 ? Math.min(300, sound.length) : sound.length);
      int end = Math.min(sound.length, at + (1 << random.nextInt(4)));
      Arrays.fill(
          bytes, at, random.nextBoolean() ? at + 1 : end, (byte) extremes[random.nextInt(6)]);
    }
    return bytes;
  }

  private static void readSome(Path path, String dataset) {
    try (DetectorFile file = Samplers.open(path)) {
      Recording recording = file.recording(dataset, Role.FRAMES);
      recording.array().requireSources();
      FrameStack stack = file.frames(recording, FrameLayout.IMAGES);
      Shape shape = stack.frameShape();
      Region corner = new Region(0, 0, Math.min(50, shape.height()), Math.min(50, shape.width()));
      for (long frame = 0; frame < Math.min(8, stack.frameCount()); frame++) {
        stack.read(frame, corner, new double[50 * 50]);
      }
      recording.metadata().pixelMasks();
      recording.metadata().gapDepth();
      if (!path.toString().contains("large")) {
        file.contents();
      }
    } catch (PunctumException e) {
      assertThat(e).hasMessageContaining(folder.toString());
    }
  }

  private static String dataset(String[] row) {
    return row[1].equals("-") ? null : row[1];
  }
}
