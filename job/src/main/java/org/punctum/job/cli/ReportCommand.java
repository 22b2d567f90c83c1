package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "report")
final class ReportCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("report is not built yet.");
  }
}
