package org.punctum.datasets.parquet;

import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/** An input file cannot be read, because of what it holds or because its storage failed. */
public final class UnreadableFile extends PunctumException {
  private static final long serialVersionUID = 1L;

  private final String path;
  private final boolean corrupt;

  private UnreadableFile(String path, String problem, boolean corrupt, @Nullable Throwable cause) {
    super(PathNames.show(new Path(path)) + " " + problem, cause);
    this.path = path;
    this.corrupt = corrupt;
  }

  private UnreadableFile(String path, PunctumException fault) {
    super(fault.getMessage(), fault);
    this.path = path;
    corrupt = true;
  }

  /**
   * The content of the file, or of one that it links to, is at fault in a way that is already
   * described.
   */
  public static UnreadableFile corrupt(String path, PunctumException fault) {
    return new UnreadableFile(path, fault);
  }

  /** The file's content is at fault. The problem continues a sentence that the path begins. */
  public static UnreadableFile because(String path, String problem) {
    return new UnreadableFile(path, problem, true, null);
  }

  static UnreadableFile storage(String path, String problem, Exception cause) {
    return new UnreadableFile(path, "cannot be read: " + problem, false, cause);
  }

  /** Names the file in whatever went wrong while its bytes were decoded. */
  static UnreadableFile decoding(String path, String part, Exception cause) {
    if (cause instanceof UnreadableFile named) {
      return named;
    }
    String detail = cause instanceof FormatFault ? cause.getMessage() : "it cannot be decoded";
    String problem = "is corrupt in " + part + ": " + detail + ". Restore the file or remove it.";
    return new UnreadableFile(path, problem, true, cause);
  }

  public String path() {
    return path;
  }

  /** Tells a fault of the content, which is there for good, from one that a retry may cure. */
  public boolean isCorrupt() {
    return corrupt;
  }
}
