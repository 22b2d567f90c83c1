package org.punctum.datasets.parquet;

/** Bytes that break the format. It leaves this package as an {@link UnreadableFile}. */
final class FormatFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  FormatFault(String problem) {
    super(problem);
  }

  static void check(boolean sound, String problem) {
    if (!sound) {
      throw new FormatFault(problem);
    }
  }
}
