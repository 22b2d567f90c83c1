package org.punctum.job.ingest;

import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.correction.CorrectedFrames;
import org.punctum.datasets.detector.correction.Corrector;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.table.Columns;
import org.punctum.job.source.FrameReader;

/**
 * Reads and corrects frames, a strip at a time. It keeps the last file open, with the chunks that
 * it has decoded.
 */
final class DetectorReader implements FrameReader {
  private final Configuration hadoop;
  private final DetectorIndex index;
  private final Map<Precision, Corrector> correctors = new EnumMap<>(Precision.class);
  private @Nullable OpenStack open;

  private record OpenStack(
      int group, DetectorFile file, CorrectedFrames frames, Optional<Corrector> ownCorrector) {}

  DetectorReader(Configuration hadoop, DetectorIndex index) {
    this.hadoop = hadoop;
    this.index = index;
  }

  @Override
  public Collection<SignalKeys> keys(RowSpan span) {
    MappedStack mapped = index.stacks().get(span.group());
    Map<String, SignalKeys> found = new HashMap<>();
    for (long row = span.first(); row < span.end(); row++) {
      FrameMapping.Frame frame = mapped.mapping().get(row);
      found
          .computeIfAbsent(frame.signalId(), id -> new SignalKeys(id))
          .addFrame(span.group(), row, frame.mask(), mapped.stack().kept());
    }
    return found.values();
  }

  @Override
  public Segments segments(RowSpan span) {
    MappedStack mapped = index.stacks().get(span.group());
    // This reads the calibration, whose faults are not the stack's and are never skipped.
    Corrector corrector =
        correctors.computeIfAbsent(
            mapped.stack().precision(),
            precision -> index.calibration().corrector(hadoop, precision));
    try {
      OpenStack stack = open(span.group());
      return new FrameSegments(
          mapped, span, stack.frames(), stack.ownCorrector().orElse(corrector));
    } catch (PunctumException e) {
      throw blame(mapped.stack(), e);
    }
  }

  @Override
  public void close() {
    if (open != null) {
      open.file().close();
      open = null;
    }
  }

  private OpenStack open(int group) {
    if (open != null && open.group() == group) {
      return open;
    }
    close();
    StackHeader header = index.stacks().get(group).stack();
    DetectorFile file = DetectorFile.open(hadoop, header.name().hadoopPath());
    try {
      CorrectedFrames frames =
          new CorrectedFrames(file, header.name().dataset(), index.corrections());
      FrameStack stack = frames.stack();
      if (!stack.frameShape().equals(header.shape())
          || stack.type().precision() != header.precision()
          || stack.frameCount() < header.frames()) {
        throw new PunctumException(header.name() + " changed while it was being read. Run again.");
      }
      Optional<Corrector> own =
          header.hasImageKeys()
              ? index.calibration().ownCorrector(hadoop, header.name(), stack)
              : Optional.empty();
      open = new OpenStack(group, file, frames, own);
      return open;
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private static PunctumException blame(StackHeader stack, PunctumException failure) {
    return FileFault.isCorruption(failure)
        ? UnreadableFile.corrupt(stack.path(), failure)
        : failure;
  }

  /**
   * Cuts the bands of a sweep into segments that a table's row can hold, and decodes those strip by
   * strip.
   */
  private static final class FrameSegments implements Segments {
    private final StackHeader stack;
    private final long firstRow;
    private final List<FrameMapping.Frame> rows;
    private final CorrectedFrames frames;
    private final Corrector corrector;
    private final Iterator<FrameStack.Band> bands;
    private FrameStack.Band band;
    private Iterator<Region> segments = Collections.emptyIterator();
    private Iterator<Region> strips = Collections.emptyIterator();
    private long offset;

    /**
     * The values of the current strip, of which those from {@code next} to {@code end} are unread.
     */
    private Samples values = Samples.of(new float[0]);

    private int next;
    private int end;

    FrameSegments(MappedStack mapped, RowSpan span, CorrectedFrames frames, Corrector corrector) {
      stack = mapped.stack();
      firstRow = span.first();
      rows = LongStream.range(span.first(), span.end()).mapToObj(mapped.mapping()::get).toList();
      this.frames = frames;
      this.corrector = corrector;
      bands =
          frames
              .stack()
              .sweep(
                  rows.stream().mapToLong(FrameMapping.Frame::number).toArray(), frames.region());
      band = new FrameStack.Band(0, frames.region(), false);
    }

    @Override
    public boolean next() {
      if (!segments.hasNext()) {
        if (!bands.hasNext()) {
          return false;
        }
        band = bands.next();
        segments = band.region().cut(Columns.LONGEST_SEGMENT).iterator();
      }
      Region segment = segments.next();
      offset = frames.region().offsetOf(segment);
      strips = segment.cut(FrameStack.STRIP).iterator();
      next = end;
      return true;
    }

    @Override
    public long row() {
      return firstRow + band.index();
    }

    @Override
    public boolean endsRow() {
      return band.last() && !segments.hasNext();
    }

    @Override
    public String signalId() {
      return rows.get(band.index()).signalId();
    }

    @Override
    public int mask() {
      return rows.get(band.index()).mask();
    }

    @Override
    public long offset() {
      return offset;
    }

    @Override
    public int read(Samples into, int at, int max) {
      int done = 0;
      while (done < max && (next < end || decodeStrip())) {
        int count = Math.min(max - done, end - next);
        values.copyTo(next, into, at + done, count);
        next += count;
        done += count;
      }
      return done;
    }

    private boolean decodeStrip() {
      if (!strips.hasNext()) {
        return false;
      }
      Region strip = strips.next();
      FrameMapping.Frame frame = rows.get(band.index());
      try {
        values =
            frames.read(
                frame.number(),
                strip,
                frame.exposure() * frames.exposure(frame.number(), frame.mask()),
                corrector);
      } catch (PunctumException e) {
        throw blame(stack, e);
      }
      next = 0;
      end = (int) strip.pixels();
      return true;
    }
  }
}
