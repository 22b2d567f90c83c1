package org.punctum.datasets.detector;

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
import org.punctum.datasets.detector.codec.Unpacked;
import org.punctum.datasets.detector.zarr.ZarrStore;
import org.punctum.datasets.text.PathNames;

/** An open detector file or Zarr store. Its content, not its name, decides the format. */
public final class DetectorFile implements AutoCloseable {
  /** A folder that holds one of these is a Zarr store, which counts as a single file. */
  public static final Set<String> STORE_MARKERS = Set.of(".zarray", ".zgroup", "zarr.json");

  private static final Pattern EXTENSION =
      Pattern.compile(
          "(?i)(\\.ome)?\\.(h5|hdf5?|he5|nxs|nx5?|nexus|cxi|mat|emd|tiff?|btf|tf[28]|np[yz]|zarr"
              + "|png|jpe?g|bmp|(cbf|edf|mrcs?|map)(\\.gz|\\.bz2)?)$");
  private static final int LONGEST_EXTENSION = ".mrcs.bz2".length();
  private static final Pattern WITHIN_STORE = Pattern.compile("(?is).*\\.zarr/([^.]*)");

  private final ByteSource source;
  private final ArrayFile arrays;

  private DetectorFile(ByteSource source, ByteSource.Reading<ArrayFile> parser) {
    this.source = source;
    this.arrays = source.guard(parser);
  }

  public static DetectorFile open(Configuration conf, Path path) {
    OpenFiles files = new OpenFiles(conf);
    try {
      Optional<ByteSource> file = files.find(path);
      if (file.isPresent()) {
        return new DetectorFile(file.get(), () -> FileFormat.open(file.get()));
      }
      if (files.status(path).isPresent()) {
        ByteSource folder = files.folder(path);
        return new DetectorFile(folder, () -> new ZarrStore(folder));
      }
      throw new PunctumException("There is no file " + PathNames.show(path) + ".");
    } catch (RuntimeException e) {
      files.close();
      throw e;
    }
  }

  /** Returns whether a listed file is in one of the formats, or in one that is refused by name. */
  public static boolean isRecognised(Configuration conf, Path path) {
    try (OpenFiles files = new OpenFiles(conf)) {
      return files
          .find(path)
          .map(
              file ->
                  !file.has(0, "PAR1")
                      && (ForeignFormats.nameOf(path).isPresent()
                          || Unpacked.isCompressed(file)
                          || FileFormat.of(file).isPresent()))
          .orElseGet(() -> files.status(path).isPresent());
    }
  }

  /** Returns whether a name ends as those of detector files do, or is that of a part of a store. */
  public static boolean hasKnownExtension(String path) {
    return EXTENSION.matcher(path).find(Math.max(0, path.length() - LONGEST_EXTENSION))
        || WITHIN_STORE.matcher(path).matches();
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
}
