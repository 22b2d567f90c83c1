package org.punctum.datasets.detector.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.PlaneTable;

/** What the tags of a series of pages record. */
final class TiffMetadata implements DetectorMetadata {
  private final ByteSource file;
  private final PageFormat format;
  private final long[] directories;
  private final PageLayout layout;
  private final List<Axis> axes;
  private final boolean imageJ;

  /** Takes the position of each frame's directory, and every axis of the array. */
  TiffMetadata(ByteSource file, long[] directories, PageLayout layout, List<Axis> axes) {
    this.file = file;
    this.directories = directories;
    this.layout = layout;
    this.axes = axes;
    format = PageFormat.of(page(0));
    imageJ = Description.of(new Directory(file, Directory.first(file))).isImageJ();
  }

  @Override
  public List<Axis> axes() {
    return axes;
  }

  @Override
  public List<PlaneTable> planeTables() {
    return file.guard(layout.tables());
  }

  @Override
  public OptionalDouble saturation() {
    return file.guard(() -> Description.of(page(0)).pilatus("Count_cutoff"));
  }

  @Override
  public OptionalDouble exposure(long frame) {
    return frame < directories.length
        ? file.guard(() -> Description.of(page(frame)).pilatus("Exposure_time"))
        : OptionalDouble.empty();
  }

  @Override
  public Optional<DoubleUnaryOperator> linearValue(long frame) {
    return Palette.mayApplyTo(format)
        ? file.guard(() -> Palette.of(page(frame), format, imageJ))
        : Optional.empty();
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(layout.notes());
    if (Palette.mayApplyTo(format) && linearValue(0).isEmpty()) {
      notes.add("has a colour map for display, which is ignored: its values are read as stored.");
    } else if (Palette.mayApplyTo(format) && format.isWhiteZero()) {
      notes.add("says that white is zero, so its values are inverted.");
    }
    return notes;
  }

  /** A stack may have one directory for all its frames. */
  private Directory page(long frame) {
    return new Directory(file, directories[(int) Math.min(frame, directories.length - 1)]);
  }
}
