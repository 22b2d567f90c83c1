package org.punctum.datasets.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.Window.Content;
import org.punctum.testkit.SharedFiles;

/** Files from real instruments and other projects' test suites. */
class PublicFilesTest {
  @TestFactory
  Stream<DynamicTest> readsEveryExpectedRow() throws IOException {
    List<String> lines = Files.readAllLines(SharedFiles.path("formats/expected.tsv"));
    return lines.stream().skip(1).map(line -> dynamicTest(line, () -> compare(line.split("\t"))));
  }

  private static void compare(String[] row) {
    try (DetectorFile file = Samplers.open(SharedFiles.path("formats/" + row[0]))) {
      StoredArray array = file.recording(row[1].equals("-") ? null : row[1], Role.FRAMES).array();
      assertThat(array.shape()).isEqualTo(numbers(row[2]));
      assertThat(array.type().dtype()).isEqualTo(row[3]);
      double[] re = Samplers.all(array, Content.STORED);
      double[] im = Samplers.all(array, Content.IMAGINARY);
      boolean complex = row[3].contains("c");
      DoubleSummaryStatistics values =
          IntStream.range(0, re.length)
              .mapToDouble(i -> complex ? Math.hypot(re[i], im[i]) : re[i])
              .summaryStatistics();
      double[] expected =
          Stream.of(row[5], row[6], row[7]).mapToDouble(Double::parseDouble).toArray();
      assertThat(values.getMin()).isEqualTo(expected[0]);
      assertThat(values.getMax()).isCloseTo(expected[1], within(complex ? 1e-14 : 0));
      assertThat(values.getSum()).isCloseTo(expected[2], within(1e-14 * expected[2]));
      long position = 0;
      for (int axis = 0; axis < array.shape().length; axis++) {
        position = position * array.shape()[axis] + numbers(row[8])[axis];
      }
      int at = (int) position;
      if (complex) {
        assertThat(String.format(Locale.ROOT, "(%.0f%+.0fj)", re[at], im[at])).isEqualTo(row[9]);
      } else {
        assertThat(re[at]).isEqualTo(Double.parseDouble(row[9]));
      }
    }
  }

  /** These figures are of the grey values, and the single-precision ones are rounded. */
  @TestFactory
  Stream<DynamicTest> readsEveryRowOfTheFurtherFormats() throws IOException {
    List<String> lines = Files.readAllLines(SharedFiles.path("formats/more/expected.tsv"));
    return lines.stream()
        .skip(1)
        .map(line -> line.replace(" ", "").split("\t"))
        .map(row -> dynamicTest(row[0], () -> compareGrey(row)));
  }

  private static void compareGrey(String[] row) {
    try (DetectorFile file = Samplers.open(SharedFiles.path("formats/more/" + row[0]))) {
      Recording recording = file.recording(null, Role.FRAMES);
      boolean colour = recording.axes() == Recording.Axes.COLOUR;
      long[] shape = numbers(row[1]);
      assertThat(recording.array().shape())
          .startsWith(shape)
          .hasSize(shape.length + (colour ? 1 : 0));
      double[] values =
          colour
              ? new double[(int) (shape[0] * shape[1])]
              : Samplers.all(recording.array(), Content.MEASURED);
      if (colour) {
        file.frames(recording, FrameLayout.IMAGES)
            .read(0, new Region(0, 0, shape[0], shape[1]), values);
      }
      long position = 0;
      for (int axis = 0; axis < shape.length; axis++) {
        position = position * shape[axis] + numbers(row[5])[axis];
      }
      DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
      assertThat((float) all.getMin()).isEqualTo(Float.parseFloat(row[2]));
      assertThat((float) all.getMax()).isEqualTo(Float.parseFloat(row[3]));
      assertThat(all.getSum()).isCloseTo(Double.parseDouble(row[4]), within(1e-14 * all.getSum()));
      assertThat((float) values[(int) position]).isEqualTo(Float.parseFloat(row[6]));
    }
  }

  private static long[] numbers(String list) {
    return Arrays.stream(list.replaceAll("[\\[\\]]", "").split(","))
        .mapToLong(Long::parseLong)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "eiger4m_bitshuffle.h5, FRAMES, /entry/data/data",
    "blosc_stack.h5, FRAMES, /dset",
    "PETRAIII_P25_Near_Field_Ptycho.cxi, FRAMES, /entry_1/data_1/data",
    "PETRAIII_P25_Near_Field_Ptycho.cxi, PIXEL_MASK, /entry_1/instrument_1/detector_1/mask",
    "tooth.h5, FRAMES, /exchange/data",
    "tooth.h5, DARK, /exchange/data_dark",
    "tooth.h5, FLAT, /exchange/data_white",
    "dls_k11/k11-18014.nxs, FRAMES, /entry/imaging/data",
    "dls_k11/k11-18014/k11-18014-imaging.h5, FRAMES, /entry/detector/detector",
    "vds/5_vds.h5, FRAMES, /vds_dset"
  })
  void findsTheOnlySensibleDataset(String name, Role role, String dataset) {
    try (DetectorFile file = Samplers.open(SharedFiles.path("formats/hdf5/" + name))) {
      assertThat(file.recording(null, role).dataset()).isEqualTo(dataset);
    }
  }

  @Test
  void listsTheChoicesWhereThereAreSeveral() {
    try (DetectorFile file = Samplers.open(SharedFiles.path("formats/hdf5/matlab73_partial.mat"))) {
      assertThatThrownBy(() -> file.recording(null, Role.FRAMES))
          .hasMessageContainingAll("matlab73_partial.mat", "--dataset", "/var1  128x128", "/var2");
    }
  }

  @Test
  void refusesAMasterWithoutItsDataFiles() {
    String master = "formats/hdf5/dls_eiger16m_master_only/ins_8_5.nxs";
    try (DetectorFile file = Samplers.open(SharedFiles.path(master))) {
      Recording recording = file.recording(null, Role.FRAMES);
      assertThatThrownBy(recording.array()::requireSources)
          .hasMessageContainingAll("ins_8_5.nxs", "ins_8_5_000001.h5", "missing");
      assertThatThrownBy(() -> recording.array().valueAt(0)).hasMessageContaining("missing");
      assertThat(recording.metadata().saturation()).hasValue(46044);
      assertThat(recording.metadata().gapDepth()).hasValue(16);
      assertThat(recording.metadata().pixelMasks()).hasSize(1);
    }
  }
}
