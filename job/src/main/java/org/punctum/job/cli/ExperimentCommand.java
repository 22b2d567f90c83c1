package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "experiment")
final class ExperimentCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("experiment is not built yet.");
  }
}
