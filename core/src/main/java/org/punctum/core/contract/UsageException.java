package org.punctum.core.contract;

/** Settings that are wrong whatever the data. On the command line this is exit code 2. */
public final class UsageException extends PunctumException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }
}
