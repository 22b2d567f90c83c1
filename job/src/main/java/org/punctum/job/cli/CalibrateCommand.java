package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "calibrate")
final class CalibrateCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("calibrate is not built yet.");
  }
}
