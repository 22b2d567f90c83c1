package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "masks")
final class MasksCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("masks is not built yet.");
  }
}
