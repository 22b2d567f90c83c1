package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.CalibrationFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.job.source.FrameIndex;
import org.punctum.job.source.FrameIndex.RowGroup;

/**
 * The addresses of the frames in detector files. Each stack is a group, and its rows are its
 * frames, in the order of its {@link FrameMapping}.
 *
 * @param files the file of each stack
 * @param fingerprints of each stack, over every file that its values depend on
 */
record DetectorIndex(
    List<MappedStack> stacks,
    List<TableFile> files,
    List<RowGroup> groups,
    long[] fingerprints,
    Corrections corrections,
    CalibrationFrames calibration,
    IntensitySchema schema)
    implements FrameIndex {

  static DetectorIndex of(IngestPlan plan) {
    InputFiles input = plan.input();
    List<MappedStack> stacks = plan.stacks();
    List<String> calibration = input.calibration.arrays().stream().map(ArrayName::path).toList();
    long ofCalibration = fingerprint(input, calibration);
    List<TableFile> files = new ArrayList<>();
    List<RowGroup> groups = new ArrayList<>();
    long[] fingerprints = new long[stacks.size()];
    for (MappedStack mapped : stacks) {
      StackHeader stack = mapped.stack();
      TableFile file = input.find(stack.path()).orElseThrow();
      fingerprints[groups.size()] =
          FrameIndex.fingerprint(file)
              + FrameIndex.fingerprint(stack.name().toString())
              + fingerprint(input, stack.linkedFiles())
              + ofCalibration;
      groups.add(new RowGroup(files.size(), 0, mapped.frames(), mapped.values(), mapped.step()));
      files.add(file);
    }
    boolean doubles =
        stacks.stream().anyMatch(mapped -> mapped.stack().precision() == Precision.DOUBLE);
    return new DetectorIndex(
        stacks,
        files,
        groups,
        fingerprints,
        input.settings.corrections(),
        input.calibration,
        new IntensitySchema(
            doubles ? Precision.DOUBLE : Precision.FLOAT, ColumnType.STRING, Map.of()));
  }

  /** It covers the grouping too, so that a signal is solved again if it is given other frames. */
  @Override
  public long fingerprint(List<RowSpan> spans) {
    long sum = 0;
    for (RowSpan span : spans) {
      for (long row = span.first(); row < span.end(); row++) {
        FrameMapping.Frame frame = stacks.get(span.group()).mapping().get(row);
        sum +=
            FrameIndex.fingerprint(
                fingerprints[span.group()]
                    + " "
                    + frame.number()
                    + " "
                    + frame.mask()
                    + " "
                    + Double.doubleToLongBits(frame.exposure()));
      }
    }
    return sum;
  }

  @Override
  public DetectorReader open(Configuration hadoop, long budget) {
    return new DetectorReader(hadoop, this);
  }

  private static long fingerprint(InputFiles input, List<String> paths) {
    return paths.stream()
        .flatMap(path -> input.find(path).stream())
        .mapToLong(FrameIndex::fingerprint)
        .sum();
  }
}
