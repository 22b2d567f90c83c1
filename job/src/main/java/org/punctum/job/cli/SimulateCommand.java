package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "simulate")
final class SimulateCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("simulate is not built yet.");
  }
}
