package org.punctum.datasets.detector.array;

import org.punctum.core.contract.PunctumException;

/** Something wrong in a file's bytes. {@link ByteSource#guard} adds the file's name. */
public final class FileFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private enum Kind {
    /** The file is not, or not yet, as its writer meant it. */
    CORRUPT,
    /** The file is sound, and the user must name a dataset. */
    CHOICE,
    OTHER
  }

  private final Kind kind;

  private FileFault(String predicate, Kind kind) {
    super(predicate);
    this.kind = kind;
  }

  /** Returns whether a file is damaged or incomplete, rather than unsuitable or out of reach. */
  public static boolean isCorruption(PunctumException failure) {
    return failure.getCause() instanceof FileFault fault && fault.kind == Kind.CORRUPT;
  }

  public static boolean isChoice(PunctumException failure) {
    return failure.getCause() instanceof FileFault fault && fault.kind == Kind.CHOICE;
  }

  static FileFault choice(String predicate) {
    return new FileFault(predicate, Kind.CHOICE);
  }

  public static FileFault corrupt(String predicate) {
    return new FileFault(predicate, Kind.CORRUPT);
  }

  public static FileFault damaged(String detail) {
    return corrupt("is damaged: " + detail + ". Restore it from a good copy.");
  }

  public static FileFault truncated(String detail) {
    return corrupt(
        "is truncated: " + detail + ". Copy it again, or wait until it has been written.");
  }

  public static FileFault missingLink(String name, String folder) {
    return corrupt("links to " + name + ", which is missing. Copy that file to " + folder + ".");
  }

  public static FileFault unsupported(String feature, String remedy) {
    return that("uses " + feature + ", which Punctum cannot read. " + remedy);
  }

  /** Returns a fault that completes a sentence begun by the file's name. */
  public static FileFault that(String predicate) {
    return new FileFault(predicate, Kind.OTHER);
  }

  FileFault causedBy(Exception cause) {
    initCause(cause);
    return this;
  }

  /** Fails as damaged unless {@code condition} holds. */
  public static void check(boolean condition, String otherwise) {
    if (!condition) {
      throw damaged(otherwise);
    }
  }
}
