package org.punctum.core.contract;

import java.util.Objects;

/** The product's version, which the build writes into the jar's manifest. */
public final class Version {
  private Version() {}

  public static String current() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
