package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine.Command;

@Command(name = "ingest")
final class IngestCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UsageException("ingest is not built yet.");
  }
}
