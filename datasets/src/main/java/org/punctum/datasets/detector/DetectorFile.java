package org.punctum.datasets.detector;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.hdf5.Hdf5File;
import org.punctum.datasets.detector.image.ImageFile;
import org.punctum.datasets.detector.npy.NpyFile;
import org.punctum.datasets.detector.tiff.TiffFile;
import org.punctum.datasets.text.PathNames;

/** An open HDF5, TIFF, NPY, PNG or JPEG file. Its content, not its name, decides the format. */
public final class DetectorFile implements AutoCloseable {
  /** A folder that holds one of these is a Zarr store, which counts as a single file. */
  public static final Set<String> STORE_MARKERS = Set.of(".zarray", ".zgroup", "zarr.json");

  private static final Pattern EXTENSION =
      Pattern.compile(
          "(?i)(\\.ome)?\\.(h5|hdf5?|he5|nxs|nx5?|nexus|cxi|mat|emd|tiff?|btf|tf[28]|npy|png|jpe?g)$");

  private final ByteSource source;
  private final ArrayFile arrays;

  private DetectorFile(ByteSource source) {
    this.source = source;
    this.arrays = source.guard(() -> parse(source));
  }

  public static DetectorFile open(Configuration conf, Path path) {
    OpenFiles files = new OpenFiles(conf);
    try {
      return new DetectorFile(
          files
              .find(path)
              .orElseThrow(
                  () -> new PunctumException("There is no file " + PathNames.show(path) + ".")));
    } catch (RuntimeException e) {
      files.close();
      throw e;
    }
  }

  /** Returns whether a file is in one of the formats, or in one that is refused by its name. */
  public static boolean isRecognised(Configuration conf, Path path) {
    try (OpenFiles files = new OpenFiles(conf)) {
      return files
          .find(path)
          .filter(
              file ->
                  (ForeignFormats.nameOf(path).isPresent() && !file.has(0, "PAR1"))
                      || NpyFile.matches(file)
                      || ImageFile.matches(file)
                      || TiffFile.matches(file)
                      || Hdf5File.matches(file))
          .isPresent();
    }
  }

  /** Returns whether a name ends as those of detector files do. */
  public static boolean hasKnownExtension(Path path) {
    return EXTENSION.matcher(path.getName()).find();
  }

  /** Returns a file's name without its extension. {@code .ome.tif} counts as one extension. */
  public static String stem(Path path) {
    String name = path.getName();
    Matcher known = EXTENSION.matcher(name);
    int end = known.find() ? known.start() : name.lastIndexOf('.');
    return end > 0 ? name.substring(0, end) : name;
  }

  public String format() {
    return arrays.format();
  }

  public List<Listing> contents() {
    return source.guard(arrays::contents);
  }

  /** Returns the other files that this one refers to, as a master does to its data files. */
  public Set<Path> linkedFiles() {
    return source.guard(arrays::linkedFiles);
  }

  /** Opens the named array or, given no name, the only sensible one for the role. */
  public Recording recording(@Nullable String dataset, Role role) {
    return source.guard(() -> arrays.open("".equals(dataset) ? null : dataset, role));
  }

  /** Opens the only sensible array of frames, or returns nothing if the user must choose. */
  public Optional<Recording> onlyFrames() {
    try {
      return Optional.of(recording(null, Role.FRAMES));
    } catch (PunctumException e) {
      if (FileFault.isChoice(e)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Returns the bits that mark a bad pixel, if the array is used as a pixel mask. */
  public long badBits(Recording mask) {
    return arrays.badBits(mask.dataset());
  }

  /** Returns one of this file's arrays as frames. Closing the stack closes the file. */
  public FrameStack frames(Recording recording, FrameLayout layout) {
    return source.guard(() -> new FrameStack(source, recording, layout));
  }

  @Override
  public void close() {
    source.files().close();
  }

  private static ArrayFile parse(ByteSource source) throws IOException {
    if (NpyFile.matches(source)) {
      return NpyFile.open(source);
    }
    if (ImageFile.matches(source)) {
      return ImageFile.open(source);
    }
    if (TiffFile.matches(source)) {
      return new TiffFile(source);
    }
    if (Hdf5File.matches(source)) {
      return new Hdf5File(source);
    }
    if (source.size() == 0) {
      throw FileFault.truncated("it is empty");
    }
    if (source.has(0, "MATLAB 7.3")) {
      throw FileFault.truncated("nothing follows its header");
    }
    if (source.has(0, "MATLAB 5")) {
      throw FileFault.unsupported(
          "MATLAB's format from before 7.3", "Save it again with save(..., '-v7.3').");
    }
    Optional<String> foreign = ForeignFormats.nameOf(source.path());
    if (foreign.isPresent()) {
      throw FileFault.unsupported("the format " + foreign.get(), ForeignFormats.REMEDY);
    }
    throw FileFault.corrupt("is not a detector file that Punctum knows. " + ForeignFormats.REMEDY);
  }
}
