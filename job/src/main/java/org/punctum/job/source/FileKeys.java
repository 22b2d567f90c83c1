package org.punctum.job.source;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import org.punctum.datasets.parquet.TableFile;

/**
 * The files that a signal was made from, as its quality row stores them. Each is a key of twelve
 * characters: eight for its path, and four for its length and time. They must not change.
 */
public record FileKeys(String text) {
  private static final int PATH_LENGTH = 8;
  private static final int KEY_LENGTH = 12;

  public static String of(TableFile file) {
    return ofPath(file.path())
        + encode(FrameIndex.fingerprint(file)).substring(0, KEY_LENGTH - PATH_LENGTH);
  }

  /** Returns the part of a key that stays when the file changes. */
  public static String ofPath(String path) {
    return encode(FrameIndex.fingerprint(path)).substring(0, PATH_LENGTH);
  }

  public Set<String> keys() {
    return parts(KEY_LENGTH);
  }

  public Set<String> paths() {
    return parts(PATH_LENGTH);
  }

  private Set<String> parts(int length) {
    Set<String> parts = new HashSet<>();
    for (int at = 0; at + KEY_LENGTH <= text.length(); at += KEY_LENGTH) {
      parts.add(text.substring(at, at + length));
    }
    return parts;
  }

  /** The hash's low bytes come first, because they are mixed best. */
  private static String encode(long hash) {
    return Base64.getUrlEncoder()
        .encodeToString(ByteBuffer.allocate(Long.BYTES).putLong(Long.reverseBytes(hash)).array());
  }
}
