package org.punctum.datasets.detector.array;

/** Something wrong in a file's bytes. {@link ByteSource#guard} adds the file's name. */
public final class FileFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean choice;

  private FileFault(String predicate, boolean choice) {
    super(predicate);
    this.choice = choice;
  }

  private FileFault(String predicate) {
    this(predicate, false);
  }

  /** Returns the fault of a sound file in which the user must name a dataset. */
  static FileFault choice(String predicate) {
    return new FileFault(predicate, true);
  }

  public boolean isChoice() {
    return choice;
  }

  public static FileFault damaged(String detail) {
    return new FileFault("is damaged: " + detail + ". Restore it from a good copy.");
  }

  public static FileFault truncated(String detail) {
    return new FileFault(
        "is truncated: " + detail + ". Copy it again, or wait until it has been written.");
  }

  public static FileFault unsupported(String feature, String remedy) {
    return new FileFault("uses " + feature + ", which Punctum cannot read. " + remedy);
  }

  /** Returns a fault that completes a sentence begun by the file's name. */
  public static FileFault that(String predicate) {
    return new FileFault(predicate);
  }

  /** Fails as damaged unless {@code condition} holds. */
  public static void check(boolean condition, String otherwise) {
    if (!condition) {
      throw damaged(otherwise);
    }
  }
}
