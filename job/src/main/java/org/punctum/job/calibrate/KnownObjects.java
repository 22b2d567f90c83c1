package org.punctum.job.calibrate;

import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Printable;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.simulate.ObjectFile;

/** Where the objects behind a calibration's frames are described. */
public sealed interface KnownObjects extends Serializable {
  /** Keeps the signals whose object is known. */
  Partitioned<SignalEntry> select(Configuration conf, Partitioned<SignalEntry> signals);

  /** Returns the objects of these signals, by id. */
  Map<String, ComplexSamples> read(Configuration conf, List<SignalEntry> signals);

  private static void requireShape(SignalEntry signal, Shape known) {
    if (!signal.shape().equals(known)) {
      throw new PunctumException(
          "The frames of signal %s are of a %s object, but the known one is %s."
              .formatted(Printable.line(signal.id()), signal.shape(), known));
    }
  }

  /** One image, of which every signal is a measurement. */
  record Image(ObjectFile file) implements KnownObjects {
    public Image {
      if (file.images() != 1) {
        throw new PunctumException(
            PathNames.show(file.path())
                + " holds "
                + file.images()
                + " images, and --object takes"
                + " one. For several objects, give a --truth table.");
      }
    }

    @Override
    public Partitioned<SignalEntry> select(Configuration conf, Partitioned<SignalEntry> signals) {
      return signals;
    }

    @Override
    public Map<String, ComplexSamples> read(Configuration conf, List<SignalEntry> signals) {
      signals.forEach(signal -> requireShape(signal, file.shape()));
      try (FrameStack stack = FrameStack.open(conf, file.path(), file.dataset())) {
        ComplexSamples object = stack.readComplex(0);
        return signals.stream().collect(Collectors.toMap(SignalEntry::id, signal -> object));
      }
    }
  }

  /** A truth table, which is matched with the frames by {@code signal_id}. */
  record Truths(List<TableFile> files) implements KnownObjects {
    /** A calibration needs few signals, so the driver looks no further than so many ids. */
    private static final int MOST_IDS = 10_000;

    @Override
    public Partitioned<SignalEntry> select(Configuration conf, Partitioned<SignalEntry> signals) {
      Set<String> ids = new HashSet<>();
      for (int i = 0; i < files.size() && ids.size() < MOST_IDS; i++) {
        try (SignalReader reader = SignalReader.open(conf, files.get(i))) {
          while (ids.size() < MOST_IDS && reader.nextRow()) {
            ids.add(reader.signalId());
          }
        }
      }
      return signals.filter(signal -> ids.contains(signal.id()));
    }

    @Override
    public Map<String, ComplexSamples> read(Configuration conf, List<SignalEntry> signals) {
      Map<String, Assembly> wanted = new HashMap<>();
      signals.forEach(signal -> wanted.put(signal.id(), new Assembly(signal)));
      for (TableFile file : files) {
        try (SignalReader reader = SignalReader.open(conf, file)) {
          while (reader.nextRow()) {
            Assembly assembly = wanted.get(reader.signalId());
            if (assembly != null) {
              assembly.addRow(reader);
            }
          }
        }
      }
      return wanted.entrySet().stream()
          .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().finish()));
    }

    private record Assembly(SignalEntry signal, ComplexSamples pixels, BitSet filled) {
      Assembly(SignalEntry signal) {
        this(
            signal,
            ComplexSamples.allocate(Precision.DOUBLE, (int) signal.shape().pixels()),
            new BitSet());
      }

      void addRow(SignalReader reader) {
        requireShape(signal, reader.shape());
        for (SignalSegment segment = reader.nextSegment();
            segment != null;
            segment = reader.nextSegment()) {
          int at = (int) segment.offset();
          segment.values().copyTo(0, pixels, at, segment.values().length());
          filled.set(at, at + segment.values().length());
        }
      }

      ComplexSamples finish() {
        if (filled.cardinality() < pixels.length()) {
          throw new PunctumException(
              "The truth of signal %s lacks the pixels from offset %d."
                  .formatted(Printable.line(signal.id()), filled.nextClearBit(0)));
        }
        return pixels;
      }
    }
  }
}
