package org.punctum.job.cli;

import java.io.PrintWriter;
import java.io.Writer;
import picocli.AutoComplete;

/** Prints the completion script for bash and zsh. The build puts it in the archive. */
final class Completion {
  private Completion() {}

  public static void main(String[] args) {
    PrintWriter unused = new PrintWriter(Writer.nullWriter());
    System.out.print(AutoComplete.bash("punctum", new Cli(unused, unused).parser()));
  }
}
