package org.punctum.integration;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * Runs in a cluster's executors. The first task to finish a file of a result meets a mishap just
 * after, so that a complete duplicate of its output is left behind.
 */
public final class UnluckyFileSystem extends FilterFileSystem {
  private static final String MISHAP_KEY = "punctum.test.mishap";
  private static final String EVIDENCE_KEY = "punctum.test.evidence";
  private static final long LONGEST_STRAGGLE_MILLIS = 120_000;

  enum Mishap {
    /** Its executor dies, with the shuffle files that it holds. */
    DEATH,
    /** It hangs until Spark ends it, which Spark does when a speculative attempt has won. */
    STRAGGLE
  }

  /** Returns Spark's settings. The file {@code suffered} appears in the evidence folder. */
  static Map<String, String> settings(Path path, Mishap mishap, File evidence) throws Exception {
    String key = "spark.hadoop.fs." + path.toUri().getScheme() + ".impl";
    URI classes =
        UnluckyFileSystem.class.getProtectionDomain().getCodeSource().getLocation().toURI();
    // Only this class travels: the folder that holds it may hold Punctum's own as well.
    var folder = Scratch.folder("classes");
    var target = Files.createDirectories(folder.resolve("org/punctum/integration"));
    var source = java.nio.file.Path.of(classes).resolve("org/punctum/integration");
    try (var own = Files.newDirectoryStream(source, "UnluckyFileSystem*")) {
      for (var file : own) {
        Files.copy(file, target.resolve(file.getFileName()));
      }
    }
    Map<String, String> settings = new HashMap<>();
    settings.put(key, UnluckyFileSystem.class.getName());
    settings.put("spark.hadoop." + MISHAP_KEY, mishap.name());
    settings.put("spark.hadoop." + EVIDENCE_KEY, evidence.toString());
    settings.put("spark.executor.extraClassPath", folder.toString());
    settings.put("spark.driver.extraClassPath", folder.toString());
    return settings;
  }

  @Override
  public void initialize(URI uri, Configuration conf) throws IOException {
    Configuration real = new Configuration(conf);
    String key = "fs." + uri.getScheme() + ".impl";
    real.unset(key);
    if (uri.getScheme().equals("s3a")) {
      real.set(key, "org.apache.hadoop.fs.s3a.S3AFileSystem");
    }
    fs = FileSystem.newInstance(uri, real);
    super.initialize(uri, conf);
  }

  @Override
  public FSDataOutputStream create(
      Path file,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    FSDataOutputStream out =
        fs.create(file, permission, overwrite, bufferSize, replication, blockSize, progress);
    if (!file.getName().endsWith(".staged")) {
      return out;
    }
    return new FSDataOutputStream(out, null) {
      @Override
      public void close() throws IOException {
        super.close();
        if (evidence("chosen").createNewFile()) {
          suffer();
        }
      }
    };
  }

  private void suffer() throws IOException {
    if (Mishap.valueOf(getConf().get(MISHAP_KEY)) == Mishap.DEATH) {
      evidence("suffered").createNewFile();
      Runtime.getRuntime().halt(137);
    }
    try {
      Thread.sleep(LONGEST_STRAGGLE_MILLIS);
    } catch (InterruptedException overtaken) {
      evidence("suffered").createNewFile();
    }
  }

  private File evidence(String name) {
    return new File(getConf().get(EVIDENCE_KEY), name);
  }
}
