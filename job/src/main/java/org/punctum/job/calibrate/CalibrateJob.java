package org.punctum.job.calibrate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.calibrate.Calibration;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.ForeignFormats;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Printable;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Iterators;
import org.punctum.job.engine.Splitter;
import org.punctum.job.ingest.DetectorInputs;
import org.punctum.job.source.FrameReader;
import org.punctum.job.source.TableIndex;

/**
 * Fits masks to a table of frames of known objects. A few million values determine them more
 * precisely than any instrument keeps them. So one task fits the first signals by id, and the rest
 * are not read.
 */
public final class CalibrateJob {
  private static final int MOST_SIGNALS = 1024;
  private static final long ENOUGH_PIXELS = 1 << 21;

  /** An object and its entries, in doubles. */
  private static final int BYTES_PER_PIXEL = 32;

  private CalibrateJob() {}

  /** The fit, and the number of signals that went into it. */
  public record Outcome(Calibration.Result fit, int signals) {}

  /** The setup's masks are ignored. Values above {@code saturation} are lost. */
  public static Outcome run(
      Engine engine,
      Path input,
      TableLayout layout,
      KnownObjects objects,
      Setup setup,
      double saturation) {
    Configuration conf = engine.hadoop();
    if (DetectorInputs.contentOf(conf, input) == DetectorInputs.Content.DETECTOR_FILES) {
      throw new PunctumException(
          PathNames.show(input)
              + " holds detector files. Make a table of them with punctum ingest.");
    }
    List<TableFile> files = TableFiles.list(conf, input);
    if (files.isEmpty()) {
      throw new PunctumException(
          ForeignFormats.explain(conf, input)
              .orElse(PathNames.show(input) + " has no Parquet files. Check --input."));
    }
    Setup unmeasured = setup.withMasks(MaskSet.unmeasured());
    Catalog catalog =
        Catalog.scan(
            engine, TableIndex.read(engine, files, layout, false, fault -> {}), unmeasured);
    List<SignalEntry> signals =
        enough(
            objects
                .select(conf, catalog.signals())
                .aggregate(
                    task -> firstById(Iterators.toList(task).stream()),
                    (some, more) -> firstById(Stream.concat(some.stream(), more.stream()))),
            engine.taskMemory());
    Task task = new Task(catalog.frames(), objects, unmeasured, saturation);
    Calibration.Result fit =
        Splitter.of(engine)
            .spread(List.of(signals), all -> all.stream().mapToLong(SignalEntry::values).sum())
            .map(task::fit)
            .collect()
            .get(0);
    return new Outcome(fit, signals.size());
  }

  private static List<SignalEntry> enough(List<SignalEntry> candidates, long taskMemory) {
    if (candidates.isEmpty()) {
      throw new PunctumException("No signal_id is in both --input and --truth.");
    }
    List<SignalEntry> signals = new ArrayList<>();
    long pixels = 0;
    for (SignalEntry signal : candidates) {
      if (signal.problem() != null) {
        throw unusable(signal, signal.problem());
      }
      pixels += signal.shape().pixels();
      long bytes = BYTES_PER_PIXEL * pixels + Double.BYTES * signal.values();
      boolean fits = bytes <= taskMemory && pixels < Integer.MAX_VALUE;
      if (!signals.isEmpty() && (pixels > ENOUGH_PIXELS || !fits)) {
        break;
      }
      if (!fits) {
        throw unusable(
            signal,
            String.format(
                Locale.ROOT,
                "it needs %,d MB, and a task has %,d MB; use a smaller object or more memory",
                bytes >> 20,
                taskMemory >> 20));
      }
      signals.add(signal);
    }
    return signals;
  }

  private static PunctumException unusable(SignalEntry signal, String reason) {
    return new PunctumException(
        "Cannot calibrate from signal " + Printable.line(signal.id()) + ": " + reason + ".");
  }

  private static List<SignalEntry> firstById(Stream<SignalEntry> signals) {
    return signals.sorted(Comparator.comparing(SignalEntry::id)).limit(MOST_SIGNALS).toList();
  }

  private record Task(Catalog.Frames source, KnownObjects objects, Setup setup, double saturation)
      implements Serializable {
    private static final long PAGE_BYTES = 32 << 20;

    Calibration.Result fit(List<SignalEntry> signals) {
      Map<String, ComplexSamples> known = objects.read(source.hadoop().get(), signals);
      Calibration calibration = new Calibration(setup, saturation);
      try (FrameReader reader = source.open(PAGE_BYTES)) {
        for (SignalEntry signal : signals) {
          try {
            ComplexSamples object = Objects.requireNonNull(known.get(signal.id()));
            calibration.add(signal.shape(), frames(signal, reader), object);
          } catch (Rejection rejection) {
            throw unusable(signal, rejection.getMessage());
          }
        }
      }
      return calibration.result();
    }

    private List<Samples> frames(SignalEntry signal, FrameReader reader) {
      int blocks = (int) Geometry.of(setup, signal.shape()).blocks();
      FrameAssembler frames =
          new FrameAssembler(source.index().schema().precision(), signal.masks(), blocks)
              .begin(source.firstMask(), LongUnaryOperator.identity());
      for (RowSpan span : signal.spans()) {
        for (FrameReader.Segments segment = reader.segments(span); segment.next(); ) {
          if (!span.mixed() || segment.signalId().equals(signal.id())) {
            frames.add(segment.mask() - source.firstMask(), (int) segment.offset(), segment);
          }
        }
      }
      return frames.finish();
    }
  }
}
