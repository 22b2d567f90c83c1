package org.punctum.datasets.parquet;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathFilter;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/** Finds the Parquet files of a table. */
public final class TableFiles {
  private static final Pattern PARQUET_NAME = Pattern.compile("(?is).*\\.(parquet|parq|pq)");
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  /** Hadoop's shell gives a file this ending until it has been copied. */
  private static final String UPLOADING = "._COPYING_";

  /** What a listing passes over, although a user can see it. */
  public enum Omission {
    DANGLING_LINK,
    UPLOAD,
    UNDERSCORE_FOLDER
  }

  private final Configuration conf;
  private final BiConsumer<Omission, Path> omitted;
  private final Predicate<TableFile> wanted;
  private final Set<String> markers;
  private final FileSystem fileSystem;
  private final @Nullable TableFormats formats;
  private final Map<Path, Map<Path, FileStatus>> listedFolders = new HashMap<>();
  private final List<TableFile> found = new ArrayList<>();

  private TableFiles(
      Configuration conf,
      Path path,
      Predicate<TableFile> wanted,
      Set<String> markers,
      boolean isTable,
      BiConsumer<Omission, Path> omitted)
      throws IOException {
    this.omitted = omitted;
    this.conf = conf;
    this.markers = markers;
    this.wanted = wanted;
    fileSystem = fileSystem(conf, path);
    formats = isTable ? new TableFormats(conf, fileSystem) : null;
  }

  /**
   * Lists a file, all that lies under a folder, or the matches of a glob, in order of path. A path
   * that exists is never taken as a glob. Within folders, names that begin with {@code _} or {@code
   * .} are left out, and so are files that have neither Parquet's extension nor its first bytes. A
   * folder without Parquet files gives an empty list. Of a Delta table only the live files are
   * listed, and other formats that keep deleted rows are refused.
   */
  public static List<TableFile> list(Configuration conf, Path path) {
    return list(conf, path, file -> isParquet(conf, file), Set.of(), true, (why, file) -> {});
  }

  /**
   * Lists the wanted files of a folder or a glob in the same way, but knows no table formats, and
   * takes files that begin with {@code _}, as a camera's do.
   */
  public static List<TableFile> list(Configuration conf, Path path, Predicate<TableFile> wanted) {
    return list(conf, path, wanted, Set.of());
  }

  /** Lists in the same way, but a folder that holds a marker, as a Zarr store does, is one file. */
  public static List<TableFile> list(
      Configuration conf, Path path, Predicate<TableFile> wanted, Set<String> markers) {
    return list(conf, path, wanted, markers, (why, file) -> {});
  }

  /** Lists in the same way, and tells what it passes over. */
  public static List<TableFile> list(
      Configuration conf,
      Path path,
      Predicate<TableFile> wanted,
      Set<String> markers,
      BiConsumer<Omission, Path> omitted) {
    return list(conf, path, wanted, markers, false, omitted);
  }

  private static List<TableFile> list(
      Configuration conf,
      Path path,
      Predicate<TableFile> wanted,
      Set<String> markers,
      boolean isTable,
      BiConsumer<Omission, Path> omitted) {
    try {
      return new TableFiles(conf, path, wanted, markers, isTable, omitted).collect(path);
    } catch (IOException e) {
      throw new PunctumException("cannot list " + PathNames.show(path) + ": " + e.getMessage(), e);
    }
  }

  /** Hadoop's checksum files go stale when another program writes the same folder. */
  static FileSystem fileSystem(Configuration conf, Path path) throws IOException {
    FileSystem any = path.getFileSystem(conf);
    return any instanceof LocalFileSystem local ? local.getRawFileSystem() : any;
  }

  private List<TableFile> collect(Path path) throws IOException {
    Path qualified = fileSystem.makeQualified(path);
    FileStatus status = status(qualified);
    if (status != null && status.isFile()) {
      return List.of(describe(status, qualified.depth()));
    }
    List<FileStatus> matches = status == null ? expand(qualified) : List.of(status);
    if (matches.isEmpty()) {
      throw new PunctumException(PathNames.show(path) + " does not exist. Check the path.");
    }
    int rootDepth = status == null ? depthAboveWildcards(qualified) : qualified.depth();
    for (FileStatus match : matches) {
      Optional<DeltaTable> table =
          formats == null ? Optional.empty() : formats.around(match.getPath(), rootDepth);
      if (table.isPresent()) {
        addLive(table.get().under(match.getPath()), rootDepth);
      } else {
        visit(match, rootDepth, status != null);
      }
    }
    return found.stream().distinct().sorted(Comparator.comparing(TableFile::path)).toList();
  }

  // Hadoop's own globber fails on any name with a colon, and on literal brackets in a parent.
  private List<FileStatus> expand(Path pattern) throws IOException {
    FileStatus literal = status(pattern);
    if (literal != null || pattern.isRoot()) {
      return literal == null ? List.of() : List.of(literal);
    }
    if (!WILDCARD.matcher(pattern.toUri().getPath()).find()) {
      return List.of();
    }
    PathFilter filter = filter(pattern.getName());
    List<FileStatus> matches = new ArrayList<>();
    for (FileStatus parent : expand(pattern.getParent())) {
      if (parent.isDirectory() && pattern.getName().equals("**")) {
        addFolders(parent, matches);
      } else if (parent.isDirectory()) {
        for (FileStatus child : children(parent.getPath(), filter)) {
          boolean named = child.getPath().getName().equals(pattern.getName());
          if (named || (filter.accept(child.getPath()) && !isHidden(child))) {
            matches.add(child);
          }
        }
      }
    }
    return matches;
  }

  /** A name that is no valid glob, such as one with a lone bracket, matches only itself. */
  private static PathFilter filter(String glob) {
    try {
      return new GlobFilter(glob);
    } catch (IOException invalid) {
      return path -> false;
    }
  }

  private void addFolders(FileStatus folder, List<FileStatus> folders) throws IOException {
    folders.add(folder);
    for (FileStatus child : fileSystem.listStatus(folder.getPath())) {
      if (child.isDirectory() && !isHidden(child)) {
        addFolders(child, folders);
      }
    }
  }

  private int depthAboveWildcards(Path pattern) throws IOException {
    Path root = pattern;
    while (!root.isRoot() && status(root) == null) {
      root = root.getParent();
    }
    return root.depth();
  }

  private void visit(FileStatus status, int rootDepth, boolean named) throws IOException {
    if (status.isDirectory()) {
      FileStatus[] children = children(status.getPath(), any -> true);
      Optional<DeltaTable> table =
          formats == null ? Optional.empty() : formats.at(status.getPath(), children);
      if (table.isPresent()) {
        addLive(table.get().under(status.getPath()), rootDepth);
        return;
      }
      if (Arrays.stream(children).noneMatch(child -> markers.contains(child.getPath().getName()))) {
        for (FileStatus child : children) {
          if (!isHidden(child)) {
            visit(child, rootDepth, false);
          }
        }
        return;
      }
    }
    TableFile file = describe(status, rootDepth);
    if (named || wanted.test(file)) {
      found.add(status.isDirectory() ? describeFolder(status.getPath()) : file);
    }
  }

  private void addLive(List<DeltaTable.LiveFile> files, int rootDepth) throws IOException {
    for (DeltaTable.LiveFile live : files) {
      FileStatus status = listed(live.path().getParent()).get(live.path());
      if (status == null) {
        throw UnreadableFile.because(
            live.path().toString(),
            "is missing, but its Delta table's log lists it. Restore it, or repair the table.");
      }
      TableFile file = describe(status, rootDepth);
      Map<String, String> partition = new LinkedHashMap<>(file.partition());
      partition.putAll(live.partition());
      found.add(new TableFile(file.path(), file.length(), file.modified(), partition));
    }
  }

  /** On an object store, one listing costs far less than a request for each file. */
  private Map<Path, FileStatus> listed(Path folder) throws IOException {
    Map<Path, FileStatus> children = listedFolders.get(folder);
    if (children == null) {
      children = new HashMap<>();
      FileSystem owner = fileSystem(conf, folder);
      if (owner.exists(folder)) {
        for (FileStatus child : owner.listStatus(folder)) {
          children.put(child.getPath(), child);
        }
      }
      listedFolders.put(folder, children);
    }
    return children;
  }

  /** The newest time would miss a file that is removed, or is replaced by an older one. */
  private TableFile describeFolder(Path folder) throws IOException {
    long length = 0;
    long digest = 0;
    for (FileStatus child : fileSystem.listStatus(folder)) {
      TableFile part = child.isDirectory() ? describeFolder(child.getPath()) : describe(child, 0);
      String facts = child.getPath().getName() + "/" + part.length() + "/" + part.modified();
      length += part.length();
      digest += MurmurHash3.hash128x64(facts.getBytes(StandardCharsets.UTF_8))[0];
    }
    return new TableFile(folder.toString(), length, digest, Map.of());
  }

  private static boolean isParquet(Configuration conf, TableFile file) {
    if (PARQUET_NAME.matcher(file.path()).matches()) {
      return true;
    }
    try (FileBytes bytes = FileBytes.open(conf, file)) {
      return Footer.beginsAsParquet(bytes);
    }
  }

  private @Nullable FileStatus status(Path path) throws IOException {
    try {
      return fileSystem.getFileStatus(path);
    } catch (FileNotFoundException absent) {
      return null;
    }
  }

  private boolean isHidden(FileStatus status) {
    String name = status.getPath().getName();
    if (name.startsWith(".")) {
      return true;
    }
    if (name.endsWith(UPLOADING)) {
      omitted.accept(Omission.UPLOAD, status.getPath());
      return true;
    }
    boolean underscore = name.startsWith("_") && !name.contains("=");
    if (underscore && status.isDirectory()) {
      omitted.accept(Omission.UNDERSCORE_FOLDER, status.getPath());
    }
    return underscore && (formats != null || status.isDirectory());
  }

  /**
   * Lists a folder, and reports the links with wanted names that lead nowhere. Hadoop's listing of
   * a local folder hides those, and asks the kernel about each file several times.
   */
  private FileStatus[] children(Path folder, PathFilter wantedName) throws IOException {
    File local =
        fileSystem instanceof RawLocalFileSystem raw && "file".equals(raw.getUri().getScheme())
            ? raw.pathToFile(folder)
            : null;
    String[] names = local == null ? null : local.list();
    if (names == null) {
      return fileSystem.listStatus(folder);
    }
    List<FileStatus> children = new ArrayList<>();
    for (String name : names) {
      Path child = PathNames.resolve(folder, name);
      File file = new File(local, name);
      try {
        BasicFileAttributes facts = Files.readAttributes(file.toPath(), BasicFileAttributes.class);
        long modified = facts.lastModifiedTime().toMillis();
        children.add(new FileStatus(facts.size(), facts.isDirectory(), 1, 0, modified, child));
      } catch (FileSystemException unreachable) {
        if (Files.isSymbolicLink(file.toPath())
            && !name.startsWith(".")
            && wantedName.accept(child)) {
          omitted.accept(Omission.DANGLING_LINK, child);
        }
      } catch (InvalidPathException undecodable) {
        // Java cannot open a file whose name is not in the locale's encoding.
      }
    }
    return children.toArray(FileStatus[]::new);
  }

  private static TableFile describe(FileStatus status, int rootDepth) {
    String[] names = status.getPath().toUri().getPath().split("/", -1);
    Map<String, String> partition = new LinkedHashMap<>();
    for (int depth = rootDepth + 1; depth < names.length - 1; depth++) {
      String[] pair = names[depth].split("=", 2);
      if (pair.length == 2 && !pair[0].isEmpty() && !pair[1].equals(NULL_PARTITION)) {
        partition.put(unescape(pair[0]), unescape(pair[1]));
      }
    }
    return new TableFile(
        status.getPath().toString(), status.getLen(), status.getModificationTime(), partition);
  }

  /** Undoes Hive's escapes. A plus sign and a stray percent sign stand for themselves. */
  static String unescape(String name) {
    String strict = name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(strict, StandardCharsets.UTF_8);
  }
}
