package org.punctum.job.cli;

/** What a command tells the shell. Schedulers depend on these numbers. */
final class ExitCode {
  static final int DONE = 0;

  /** Nothing was published. */
  static final int FAILED = 1;

  static final int WRONG_USAGE = 2;

  /** The result was published, but signals were rejected or files skipped. */
  static final int INCOMPLETE = 3;

  private ExitCode() {}
}
