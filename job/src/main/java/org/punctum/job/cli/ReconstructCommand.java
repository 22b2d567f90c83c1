package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "reconstruct")
final class ReconstructCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("reconstruct is not built yet.");
  }
}
