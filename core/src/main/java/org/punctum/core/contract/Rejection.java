package org.punctum.core.contract;

/** One signal cannot be reconstructed. The message becomes its reason, and the others go on. */
public final class Rejection extends PunctumException {
  private static final long serialVersionUID = 1L;

  public Rejection(String reason) {
    super(reason);
  }
}
