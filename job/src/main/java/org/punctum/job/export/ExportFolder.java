package org.punctum.job.export;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.WholeFile;
import org.punctum.datasets.store.WholeFile.Content;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Partitioned;

/** The folder that files go to. It may hold others, which are left alone. */
public record ExportFolder(Configuration conf, Path folder, boolean overwrite) {
  public void requireOutsideTablesOf(Path result) {
    for (Path above = folder; above != null; above = above.getParent()) {
      if (above.equals(Table.SIGNALS.in(result)) || above.equals(Table.QUALITY.in(result))) {
        throw new UsageException(
            PathNames.show(above) + " must hold only the result's table. Choose another --output.");
      }
    }
  }

  public void requireFolder() {
    try {
      if (files().exists(folder) && !files().getFileStatus(folder).isDirectory()) {
        throw new PunctumException(PathNames.show(folder) + " is a file. Give --output a folder.");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void requireFree(Collection<String> names) {
    for (String name : names) {
      if (inTheWay(name)) {
        throw taken(name);
      }
    }
  }

  /** Like {@link #requireFree}, but accepts a file that already has this content. */
  void requireFreeOrSame(String name, Content content) {
    if (inTheWay(name)) {
      MessageDigest digest = DigestUtils.getSha256Digest();
      try (InputStream present = files().open(new Path(folder, name))) {
        content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        if (!MessageDigest.isEqual(digest.digest(), DigestUtils.sha256(present))) {
          throw taken(name);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Returns the files by name. */
  Map<String, FileStatus> list() {
    try {
      FileSystem files = files() instanceof LocalFileSystem disk ? disk.getRaw() : files();
      return Stream.of(files.listStatus(folder))
          .filter(FileStatus::isFile)
          .collect(Collectors.toMap(file -> file.getPath().getName(), file -> file));
    } catch (FileNotFoundException e) {
      return Map.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Deletes the files that tasks will write again, where they cannot replace them. */
  public void makeWayFor(Supplier<Partitioned<String>> names) {
    if (WholeFile.mustMakeWay(conf, folder)) {
      Set<String> present = list().keySet();
      for (Iterator<String> all = names.get().iterator(); all.hasNext(); ) {
        String name = all.next();
        if (present.contains(name)) {
          delete(name);
        }
      }
    }
  }

  public boolean holds(String name) {
    try {
      return files().exists(new Path(folder, name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void delete(String name) {
    WholeFile.delete(conf, new Path(folder, name));
  }

  public void write(Map<String, Content> contents) {
    contents.forEach((name, content) -> write(name, file -> WholeFile.write(conf, file, content)));
  }

  /** Writes by the rules of {@link WholeFile#writeInTask}. */
  public void writeInTask(Map<String, Content> contents) {
    contents.forEach(
        (name, content) -> write(name, file -> WholeFile.writeInTask(conf, file, content)));
  }

  private void write(String name, Consumer<Path> writing) {
    Path file = new Path(folder, name);
    try {
      writing.accept(file);
    } catch (Rejection unfit) {
      throw new PunctumException(
          "Cannot write " + PathNames.show(file) + ": " + unfit.getMessage() + ".", unfit);
    }
  }

  private boolean inTheWay(String name) {
    return !overwrite && holds(name);
  }

  private PunctumException taken(String name) {
    return new PunctumException(
        PathNames.show(new Path(folder, name))
            + " already exists, so nothing was written. Add --overwrite, or choose another --output.");
  }

  private FileSystem files() throws IOException {
    return folder.getFileSystem(conf);
  }
}
