package org.punctum.datasets.detector;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.cbf.CbfFile;
import org.punctum.datasets.detector.codec.Unpacked;
import org.punctum.datasets.detector.edf.EdfFile;
import org.punctum.datasets.detector.hdf5.Hdf5File;
import org.punctum.datasets.detector.image.ImageFile;
import org.punctum.datasets.detector.matlab.MatFile;
import org.punctum.datasets.detector.mrc.MrcFile;
import org.punctum.datasets.detector.npy.NpyFile;
import org.punctum.datasets.detector.npy.NpzFile;
import org.punctum.datasets.detector.tiff.TiffFile;

/** The formats of single files, with the surest signatures first. */
enum FileFormat {
  NPY,
  IMAGE,
  TIFF,
  CBF,
  NPZ,
  EDF,
  MATLAB,
  HDF5,
  MRC;

  static Optional<FileFormat> of(ByteSource file) {
    return Arrays.stream(values()).filter(format -> format.matches(file)).findFirst();
  }

  /** Opens a file of any of the formats, which may be compressed as a whole. */
  static ArrayFile open(ByteSource stored) throws IOException {
    ByteSource file = Unpacked.isCompressed(stored) ? Unpacked.whole(stored) : stored;
    return switch (of(file).orElseThrow(() -> unknown(file))) {
      case NPY -> NpyFile.open(file);
      case IMAGE -> ImageFile.open(file);
      case TIFF -> new TiffFile(file);
      case CBF -> CbfFile.open(file);
      case NPZ -> new NpzFile(file);
      case EDF -> new EdfFile(file);
      case MATLAB -> new MatFile(file);
      case HDF5 -> new Hdf5File(file);
      case MRC -> MrcFile.open(file);
    };
  }

  private boolean matches(ByteSource file) {
    return switch (this) {
      case NPY -> NpyFile.matches(file);
      case IMAGE -> ImageFile.matches(file);
      case TIFF -> TiffFile.matches(file);
      case CBF -> CbfFile.matches(file);
      case NPZ -> NpzFile.matches(file);
      case EDF -> EdfFile.matches(file);
      case MATLAB -> MatFile.matches(file);
      case HDF5 -> Hdf5File.matches(file);
      case MRC -> MrcFile.matches(file);
    };
  }

  private static FileFault unknown(ByteSource file) {
    if (file.size() == 0) {
      return FileFault.truncated("it is empty");
    }
    if (ForeignFormats.isStrayChunk(file.path())) {
      return FileFault.that(ForeignFormats.STRAY_CHUNK);
    }
    if (file.has(0, "MATLAB")) {
      return FileFault.truncated("nothing follows its header");
    }
    return ForeignFormats.nameOf(file.path())
        .or(() -> Optional.of("MATLAB 4").filter(name -> MatFile.isVersion4(file)))
        .map(name -> FileFault.unsupported("the format " + name, ForeignFormats.REMEDY))
        .orElseGet(
            () ->
                FileFault.corrupt(
                    "is not a detector file that Punctum knows. " + ForeignFormats.REMEDY));
  }
}
