package org.punctum.job.export;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.punctum.datasets.export.CxiWriter;
import org.punctum.datasets.export.NpyWriter;
import org.punctum.datasets.export.Plane;
import org.punctum.datasets.export.TiffWriter;
import org.punctum.datasets.store.WholeFile.Content;

/** The kinds of file that a signal can become. */
public enum ExportFormat {
  NPY {
    @Override
    Map<String, Content> files(String name, ExportImage field) {
      Map<String, Content> files = new LinkedHashMap<>();
      files.put(name + ".npy", npy(field.values()));
      field.extras().forEach((part, plane) -> files.put(name + "." + part + ".npy", npy(plane)));
      return files;
    }
  },
  TIFF {
    @Override
    Map<String, Content> files(String name, ExportImage field) {
      Map<String, Content> files = new LinkedHashMap<>();
      files.put(name + ".amplitude.tif", tiff(field.amplitude()));
      files.put(name + ".phase.tif", tiff(field.phase()));
      field.extras().forEach((part, plane) -> files.put(name + "." + part + ".tif", tiff(plane)));
      return files;
    }
  },
  CXI {
    @Override
    Map<String, Content> files(String name, ExportImage field) {
      return Map.of(
          name + ".cxi",
          out -> CxiWriter.write(field.title(), field.values(), field.extras(), field.note(), out));
    }
  },
  PNG {
    @Override
    Map<String, Content> files(String name, ExportImage field) {
      return Map.of(name + ".png", out -> out.write(SignalFigure.of(field).png()));
    }
  };

  /** Returns the files by their names. No pixel is read until one of them is written. */
  abstract Map<String, Content> files(String name, ExportImage field);

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static Content npy(Plane plane) {
    return out -> NpyWriter.write(plane, out);
  }

  private static Content tiff(Plane plane) {
    return out -> TiffWriter.write(plane, out);
  }
}
