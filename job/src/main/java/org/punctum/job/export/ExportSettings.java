package org.punctum.job.export;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Status;
import org.punctum.core.unwrap.Unwrapper;
import org.punctum.datasets.store.WholeFile;
import org.punctum.job.engine.Splitter;

/** Which files to make of each signal. */
public record ExportSettings(Set<ExportFormat> formats, boolean unwrap) implements Serializable {
  /** Returns a signal's files by their names. No pixel is read until one of them is written. */
  Map<String, WholeFile.Content> files(SignalPixels pixels, String name, String note) {
    ExportImage image = pixels.image(note, unwrap);
    Map<String, WholeFile.Content> files = new LinkedHashMap<>();
    formats.forEach(format -> files.putAll(format.files(name, image)));
    return files;
  }

  /** Refuses a signal that a task with so much memory cannot export. */
  void requireRoom(String signal, Shape shape, Precision precision, long taskMemory) {
    if (unwrap) {
      long bytes = Unwrapper.BYTES_PER_PIXEL + 3L * precision.bytes();
      new WholeSignalWork("Unwrapping " + signal, shape, shape.pixels() * bytes)
          .requireRoom(taskMemory, "leave out --unwrap");
    }
  }

  /** Returns the cost of one pixel, in the units of the {@link Splitter}. */
  long costPerPixel() {
    return (formats.contains(ExportFormat.TIFF) ? 16 : 0) + (unwrap ? 64 : 0) + 2L * formats.size();
  }

  /** Returns the text that says how a signal was made. */
  static String note(Status status, String reason, Map<String, String> settings) {
    return "status=%s\nreason=%s\n%s"
        .formatted(
            status.label(),
            reason,
            new TreeMap<>(settings)
                .entrySet().stream().map(Object::toString).collect(Collectors.joining("\n")));
  }
}
