package org.punctum.core.contract;

import org.jspecify.annotations.Nullable;

/** A failure the user can act on. The message names the file, signal or option, and the remedy. */
@PublicApi
public class PunctumException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public PunctumException(String message) {
    super(message);
  }

  public PunctumException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Leaves out stack traces, which HDFS puts into the messages of its own exceptions. */
  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage()).replaceAll("(\\R\\tat .*)+\\R?", "");
  }
}
