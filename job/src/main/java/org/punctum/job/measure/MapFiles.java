package org.punctum.job.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.export.NpyWriter;
import org.punctum.datasets.export.Plane;
import org.punctum.datasets.export.TiffWriter;
import org.punctum.datasets.store.WholeFile.Content;
import org.punctum.job.export.ExportFormat;

/** The files of one signal's maps, or of an average's. */
record MapFiles(MeasureSettings settings, String name) {
  /** Returns the files of these maps and their field, in the order in which they are written. */
  List<String> names(Set<Quantity> maps, boolean withPicture) {
    List<String> names = new ArrayList<>();
    if (settings.formats().contains(ExportFormat.NPY)) {
      names.add(field());
      maps.stream().filter(map -> map != Quantity.AMPLITUDE).forEach(map -> names.add(npy(map)));
    }
    if (settings.formats().contains(ExportFormat.TIFF)) {
      maps.forEach(map -> names.add(tiff(map)));
    }
    if (withPicture) {
      names.add(picture());
    }
    return names;
  }

  /** Returns every file that a run with any settings could have written. */
  List<String> possibleNames() {
    List<String> names = new ArrayList<>(List.of(field(), picture()));
    for (Quantity map : Quantity.values()) {
      names.addAll(List.of(npy(map), tiff(map)));
    }
    return names;
  }

  /** An empty picture is left out. */
  Map<String, Content> contents(
      Shape shape, Map<Quantity, Samples> maps, @Nullable ComplexSamples field, byte[] picture) {
    Map<String, Content> files = new LinkedHashMap<>();
    if (field != null) {
      files.put(field(), out -> NpyWriter.write(Plane.of(shape, field), out));
    }
    maps.forEach(
        (map, values) -> {
          Plane plane = Plane.of(shape, values);
          TiffWriter.Units units = new TiffWriter.Units(map.unit, settings.pitch());
          files.put(npy(map), out -> NpyWriter.write(plane, out));
          files.put(tiff(map), out -> TiffWriter.write(plane, units, out));
        });
    files.put(picture(), out -> out.write(picture));
    files.keySet().retainAll(names(maps.keySet(), picture.length > 0));
    return files;
  }

  private String field() {
    return name + ".field.npy";
  }

  private String npy(Quantity map) {
    return name + "." + map.suffix() + ".npy";
  }

  private String tiff(Quantity map) {
    return name + "." + map.suffix() + ".tif";
  }

  private String picture() {
    return name + ".maps.png";
  }
}
