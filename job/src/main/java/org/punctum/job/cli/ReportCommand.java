package org.punctum.job.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "report",
    description =
        "Sum up a result in one web page: totals, worst signals, histograms and previews.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  punctum report --result result",
      "  punctum report --result hdfs:///beamline/result --page file:///tmp/night.html"
    })
final class ReportCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--result",
      required = true,
      paramLabel = "RESULT",
      description = "The output of reconstruct.")
  String result;

  @Option(
      names = "--page",
      paramLabel = "FILE.html",
      description = "The page to write or replace. Default: RESULT/" + Report.FILE_NAME + ".")
  @Nullable String file;

  @Override
  public Integer call() throws IOException {
    if (file != null && !file.matches("(?is).*\\.html?")) {
      throw new UsageException("--page must end in .html, unlike " + file + ".");
    }
    Path folder = cli.path(result);
    Path page = file == null ? new Path(folder, Report.FILE_NAME) : cli.path(file);
    Report.write(cli.hadoop(), folder, page);
    cli.out().println("Wrote " + PathNames.show(page));
    return ExitCode.DONE;
  }
}
