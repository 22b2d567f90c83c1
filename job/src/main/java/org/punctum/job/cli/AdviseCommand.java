package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "advise")
final class AdviseCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("advise is not built yet.");
  }
}
