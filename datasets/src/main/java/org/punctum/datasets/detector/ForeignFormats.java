package org.punctum.datasets.detector;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;

/** Names the formats that users bring and Punctum does not read. */
public final class ForeignFormats {
  static final String REMEDY =
      "It reads frames from HDF5 (NeXus, CXI), TIFF, Zarr, NPY, NPZ, MATLAB 5 to 7.3, CBF, EDF, MRC,"
          + " PNG, BMP and JPEG, and tables from Parquet. Convert the data to one of those.";

  static final String STRAY_CHUNK =
      "is a chunk of a Zarr store. Give the store's folder, which needs its zarr.json or its hidden"
          + " .zarray: 'cp *' leaves that behind.";

  private static final Pattern CHUNK = Pattern.compile("(?is).*\\.zarr/(.*/)?(c\\.)?\\d[\\d.]*");
  private static final int MOST_NAMED = 5;

  /** Each format's name, and then its extensions. */
  private static final List<String> FORMATS =
      List.of(
          "Gatan DigitalMicrograph: dm3 dm4",
          "Nikon ND2: nd2",
          "Zeiss CZI: czi",
          "Leica LIF: lif",
          "Olympus: oib oif oir vsi",
          "Hamamatsu DCIMG: dcimg",
          "Andor SIF: sif",
          "Princeton SPE: spe",
          "Medipix MIB: mib",
          "Bruker: sfrm gfrm",
          "MAR: mar2300 mar3450",
          "FITS: fits fit fts",
          "DICOM: dcm",
          "NIfTI: nii",
          "Netpbm: pbm pgm ppm pnm pfm",
          "GIF: gif",
          "WebP: webp",
          "JPEG 2000: jp2 j2k",
          "HEIF: heic heif avif",
          "OpenEXR: exr",
          "camera raw: dng cr2 cr3 nef arw raf orf rw2",
          "video: avi mp4 mov mkv cine seq ser",
          "raw binary: raw bin",
          "Python pickle: pkl pickle pt pth",
          "ZIP: zip",
          "tar: tar tgz",
          "CSV: csv tsv",
          "Excel: xls xlsx",
          "JSON: json jsonl",
          "Arrow: arrow feather",
          "ORC: orc",
          "Avro: avro");

  private ForeignFormats() {}

  /** Returns the format that a file's extension stands for, if it is one of these. */
  static Optional<String> nameOf(Path file) {
    return nameOf(extension(file));
  }

  static boolean isStrayChunk(Path file) {
    return CHUNK.matcher(file.toString()).matches();
  }

  /** Says what kinds of file lie at a path where nothing can be read, unless there are none. */
  public static Optional<String> explain(Configuration conf, Path path) {
    List<Path> files =
        TableFiles.list(conf, path, file -> true, DetectorFile.STORE_MARKERS).stream()
            .map(TableFile::hadoopPath)
            .toList();
    Optional<Path> chunk = files.stream().filter(ForeignFormats::isStrayChunk).findFirst();
    if (chunk.isPresent()) {
      return Optional.of(PathNames.show(chunk.get()) + " " + STRAY_CHUNK);
    }
    Map<String, Long> counts =
        files.stream()
            .filter(file -> !DetectorFile.hasKnownExtension(file.toString()))
            .map(ForeignFormats::extension)
            .filter(ending -> !ending.equals("parquet"))
            .collect(Collectors.groupingBy(ending -> ending, TreeMap::new, Collectors.counting()));
    if (counts.isEmpty()) {
      return Optional.empty();
    }
    String kinds =
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(MOST_NAMED)
            .map(kind -> describe(kind.getKey(), kind.getValue()))
            .collect(Collectors.joining(", "));
    return Optional.of(
        "%s holds %s%s, which Punctum does not read. %s A file in one of those formats that lacks"
                .formatted(
                    PathNames.show(path),
                    kinds,
                    counts.size() > MOST_NAMED ? " and others" : "",
                    REMEDY)
            + " its usual extension must be named by itself.");
  }

  private static String describe(String extension, long count) {
    return extension.isEmpty()
        ? Plural.of(count, "file") + " without an extension"
        : Plural.of(count, "." + extension + " file")
            + nameOf(extension).map(name -> " (" + name + ")").orElse("");
  }

  private static Optional<String> nameOf(String extension) {
    return FORMATS.stream()
        .map(format -> format.split(": ", 2))
        .filter(format -> List.of(format[1].split(" ")).contains(extension))
        .map(format -> format[0])
        .findFirst();
  }

  private static String extension(Path file) {
    String name = file.getName().toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }
}
