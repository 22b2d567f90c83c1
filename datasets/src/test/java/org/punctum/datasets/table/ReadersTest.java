package org.punctum.datasets.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.punctum.datasets.parquet.Rows.HADOOP;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.Rows;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.testkit.DuckDb;

/** The readers read what DuckDB writes. */
class ReadersTest {
  @TempDir Path folder;

  @Test
  void streamsALongRowInRuns() {
    List<SignalSegment> segments =
        segments(
            "select 7 as SIGNAL_ID, 10 as \"offset\", 3 as height, 100004 as Width,"
                + " range(300000)::float[] as re, range(0, -300000, -1)::double[] as im");
    assertThat(segments).extracting(SignalSegment::offset).containsExactly(10L, 262_154L);
    for (SignalSegment segment : segments) {
      assertThat(segment.signalId()).isEqualTo("7");
      assertThat(segment.shape()).isEqualTo(new Shape(3, 100_004));
      int last = segment.values().length() - 1;
      assertThat(segment.values().re().get(last))
          .isEqualTo((double) (segment.offset() - 10 + last));
      assertThat(segment.values().im().get(last)).isEqualTo(-segment.values().re().get(last));
    }
    assertThat(segments.get(1).values().length()).isEqualTo(300_000 - 262_144);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 signal_id, 1 height, 2 width, [1, 2] re                 | no column im, only signal_id (int32)
          1 signal_id, 1 height, 2 width, [1, 2] re, [1] im         | different lengths
          1 signal_id, 1 height, 2 width, [1] re, [1, 2] im         | different lengths
          1 signal_id, 1 height, 2 width, [1, 2, 3] re, [1, 2, 3] im | outside its shape 1x2
          1 signal_id, 0 height, 2 width, [1] re, [1] im            | 0x2 is impossible
          1 signal_id, 1.5 height, 2 width, [1] re, [1] im          | should be a whole number
          null signal_id, 1 height, 2 width, [1] re, [1] im         | signal_id is null
          [1] signal_id, 1 height, 2 width, [1] re, [1] im          | one value a row
          1 signal_id, 1 height, 2 width, [true] re, [1] im         | does not hold numbers
          """)
  void refusesAMalformedSignalsTable(String columns, String problem) {
    assertThatThrownBy(() -> segments("select " + columns))
        .isInstanceOf(UnreadableFile.class)
        .hasMessageContainingAll("table.parquet", problem);
  }

  @Test
  void readsOnlySomeRowsOfAColumn() {
    TableFile file =
        table(
            "select 's' || i as signal_id, if(i % 2 = 0, 'ok', 'degraded') as status,"
                + " if(i % 2 = 0, null, 'reason ' || i) as reason, i / 4 as noise_level,"
                + " -i as input_fingerprint from range(130000) t(i)");
    int rows = 0;
    try (QualityReader reader = QualityReader.open(HADOOP, file)) {
      for (; reader.nextRow(); rows++) {
        if (rows % 997 == 0) {
          assertThat(reader.signalId()).isEqualTo("s" + rows);
          assertThat(reader.status()).isEqualTo(rows % 2 == 0 ? Status.OK : Status.DEGRADED);
          assertThat(reader.reason()).isEqualTo(rows % 2 == 0 ? null : "reason " + rows);
          assertThat(reader.number(QualityColumn.NOISE_LEVEL)).isEqualTo(rows / 4.0);
          assertThat(reader.number(QualityColumn.PREDICTED_NMSE)).isNaN();
          assertThat(reader.fingerprint()).isEqualTo(-rows);
        }
      }
    }
    assertThat(rows).isEqualTo(130_000);
  }

  private TableFile table(String select) {
    return Rows.file(DuckDb.write(select, folder.resolve("table.parquet")));
  }

  private List<SignalSegment> segments(String select) {
    List<SignalSegment> segments = new ArrayList<>();
    try (SignalReader reader = SignalReader.open(HADOOP, table(select))) {
      while (reader.nextRow()) {
        for (SignalSegment segment = reader.nextSegment();
            segment != null;
            segment = reader.nextSegment()) {
          segments.add(segment);
        }
      }
    }
    return segments;
  }
}
