package org.punctum.datasets.detector.hdf5;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.text.PathNames;

/**
 * Where a linked file is looked for, in libhdf5's order. Every place is on the file system of the
 * file that holds the link.
 */
enum LinkSearch {
  EXTERNAL_LINK("HDF5_EXT_PREFIX"),
  VIRTUAL_SOURCE("HDF5_VDS_PREFIX"),
  RAW_STORAGE("HDF5_EXTFILE_PREFIX");

  private static final Pattern ABSOLUTE = Pattern.compile("(?s)([A-Za-z]:)?/.*");

  private final String prefixVariable;

  LinkSearch(String prefixVariable) {
    this.prefixVariable = prefixVariable;
  }

  List<Path> places(Path owner, String name) {
    return places(owner, name, System.getenv().getOrDefault(prefixVariable, ""));
  }

  /**
   * Only an absolute name loses its folders, since archives get moved. Unlike libhdf5, this never
   * looks for a bare name in the working directory, where it would be some other scan's.
   */
  static List<Path> places(Path owner, String name, String prefixes) {
    String plain = relative(name);
    Path folder = owner.getParent();
    List<Path> places = new ArrayList<>();
    if (name.startsWith("/")) {
      places.add(resolve(folder, name));
    }
    for (String prefix : prefixes.split(":", -1)) {
      String expanded = prefix.replace("${ORIGIN}", folder.toUri().getPath() + "/");
      if (!prefix.isEmpty() && (expanded.startsWith("/") || isLocal(owner))) {
        places.add(
            resolve(expanded.startsWith("/") ? folder : workingFolder(), expanded + "/" + plain));
      }
    }
    places.add(resolve(folder, plain));
    if (isLocal(owner) && !real(owner).getParent().equals(real(folder))) {
      places.add(resolve(real(owner).getParent(), plain));
    }
    if (isLocal(owner) && plain.matches("(?s).*[^./]/.*")) {
      places.add(resolve(workingFolder(), plain));
    }
    return places.stream().distinct().toList();
  }

  /** Returns the usual place of a linked file. */
  static Path beside(Path owner, String name) {
    return resolve(owner.getParent(), relative(name));
  }

  private static String relative(String name) {
    String plain = name.replace('\\', '/');
    return ABSOLUTE.matcher(plain).matches() ? plain.substring(plain.lastIndexOf('/') + 1) : plain;
  }

  /** Hadoop cancels {@code ..} against the name before it, even if that is a symbolic link. */
  private static Path resolve(Path folder, String name) {
    Path resolved = PathNames.resolve(folder, name);
    int lastUp = ("/" + name).lastIndexOf("/../");
    if (lastUp < 0 || !isLocal(folder)) {
      return resolved;
    }
    String upward = name.substring(0, lastUp + 2);
    Path lexical = PathNames.resolve(folder, upward);
    return realPath(name.startsWith("/") ? upward : folder.toUri().getPath() + "/" + upward)
        .filter(physical -> !physical.equals(real(lexical)))
        .map(physical -> PathNames.resolve(physical, "./" + name.substring(lastUp + 3)))
        .orElse(resolved);
  }

  private static Path real(Path path) {
    return realPath(path.toUri().getPath()).orElse(path);
  }

  private static Optional<Path> realPath(String path) {
    try {
      return Optional.of(local(Paths.get(path).toRealPath().toString()));
    } catch (IOException | InvalidPathException absent) {
      return Optional.empty();
    }
  }

  private static Path workingFolder() {
    return local(System.getProperty("user.dir"));
  }

  private static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  private static Path local(String path) {
    return new Path("file", null, path);
  }
}
